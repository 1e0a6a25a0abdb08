# Sourced from the repository's root: finds a Python that bpy runs on and keeps .venv up to date.

# Debian's names for what bpy links to, even without a screen.
BPY_LIBRARIES=(libx11-6 libxrender1 libxfixes3 libxi6 libxxf86vm1 libxkbcommon0 libsm6 libgl1)

# Prints the first Python of these versions that can make a virtual environment, from PATH or pyenv.
find_python() {
  local version python
  for version in "$@"; do
    for python in "python$version" python3 python "${PYENV_ROOT:-$HOME/.pyenv}/versions/$version".*/bin/python; do
      "$python" -c "import ensurepip, sys; assert sys.version.startswith('$version.'); print(sys.executable)" \
        2>/dev/null && return
    done
  done
  echo "Blender's Python module needs Python ${*/%/,} with venv, and none of these is installed." >&2
  return 1
}

# On Debian or Ubuntu, installs those that are missing as root, and otherwise says how to.
install_system_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" != 0 ]; then
    echo "Some system packages are missing. If what follows fails, run: sudo apt-get install ${missing[*]}" >&2
    return 0
  fi
  echo "Installing ${missing[*]}" >&2
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Installs Sunclad with these extras into .venv, unless that was done since pyproject.toml last changed.
set_up() {
  local done=".venv/installed-$1" python
  if [ ! -d .venv ]; then
    python=$(find_python 3.11 3.13)
    "$python" -m venv .venv
  fi
  [ -d .venv/Scripts ] && BIN=$PWD/.venv/Scripts || BIN=$PWD/.venv/bin
  cmp -s pyproject.toml "$done" && return
  install_system_packages "${BPY_LIBRARIES[@]}"
  echo "Installing Sunclad and Blender's Python module into .venv (about 1 GB, once)" >&2
  "$BIN/python" -m pip install --quiet --editable ".[$1]"
  cp pyproject.toml "$done"
}

# Makes a folder into a Python of the given version with these requirements, unless it already is one.
set_up_blender() {
  local folder=$1 version=$2 python
  shift 2
  [ "$(cat "$folder/installed" 2>/dev/null)" = "$*" ] && return
  python=$(find_python "$version")
  "$python" -m venv "$folder"
  "$folder/bin/python" -m pip install --quiet --no-compile "$@"
  echo "$*" >"$folder/installed"
}
