"""The base of Sunclad's operators: plain refusals, and long work in steps with progress and Esc."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import bpy
from bpy.types import Context, Event, Operator, Scene

from ...core.errors import InputError
from ...core.steps import Steps, finish
from ..showing import display
from ..storage import stored
from . import first_use

SHOW = -1.0  # yielded in place of progress, to let the window draw before the next step
_SLICE_S = 0.08  # steps are taken for this long before the window gets its turn
_TICK_S = 0.01
_REDRAW_S = 0.25  # of work, at least, between two redraws
_WORK_PER_REDRAW = 4  # where drawing is slow, it is done more rarely
_LONGEST_UNDRAWN_S = 2
_OUT_OF_MEMORY = "The computer ran out of memory. Use a larger grid size, or hide some of the surroundings."


class Caution(str):
    """A closing message to be shown as a warning."""


@dataclass(eq=False)
class Run:
    """Work under way in the window. There is one at a time."""

    button: str  # the operator under which the sidebar shows progress
    doing: str
    steps: Steps[str]
    scene: Scene
    timer: Any
    done: float = 0.0
    rested_at: float = field(default_factory=time.monotonic)
    drawing_s: float = 0.0  # the longest wait for a turn since the last redraw
    worked_s: float = 0.0  # since then

    @property
    def busy(self) -> str:
        return f"{self.doing}: wait, or press Esc"

    def advance(self) -> str | None:
        """Work for a moment. Gives the closing message once there is one."""
        began = time.monotonic()
        self.drawing_s = max(self.drawing_s, began - self.rested_at)
        try:
            while time.monotonic() < began + _SLICE_S:
                if (done := next(self.steps)) == SHOW:
                    break
                self.done = done
        except StopIteration as end:
            message: str = end.value
            return message
        self.rested_at = time.monotonic()
        self.worked_s += self.rested_at - began
        if self.worked_s > min(max(_REDRAW_S, _WORK_PER_REDRAW * self.drawing_s), _LONGEST_UNDRAWN_S):
            self.worked_s = self.drawing_s = 0.0
            show_status(f"Sunclad: {self.doing}, {self.done:.0%}. Press Esc to stop")
        return None


current: Run | None = None


def explained(error: InputError | MemoryError) -> str:
    return str(error) if isinstance(error, InputError) else _OUT_OF_MEMORY


def show_status(text: str | None) -> None:
    """In the status bar, in place of Blender's hints; None brings those back."""
    for window in bpy.data.window_managers[0].windows:
        window.workspace.status_text_set_internal(text)
    display.redraw("UI")


def stop() -> None:
    """End the run, if any. Work changes the scene only in its last step, so the last result stays."""
    global current
    run, current = current, None
    if run:
        bpy.data.window_managers[0].event_timer_remove(run.timer)
        run.steps.close()
        show_status(None)


class Action(Operator):
    """Subclasses write act(), and obstacle() if they cannot always run."""

    bl_options = {"UNDO"}  # noqa: RUF012

    @classmethod
    def obstacle(cls, context: Any) -> str:
        """Why the button is disabled; empty if it is not."""
        return ""

    @classmethod
    def refusal(cls, context: Any) -> str:
        # The pressed button stays enabled: Blender 4.2 would keep it grey for as long as the pointer rests on it.
        if current and current.button != cls.bl_idname:
            return current.busy
        if context.scene.library:
            return "This scene is linked from another file. Open that file"
        return stored.problem(context.scene) or cls.obstacle(context)

    @classmethod
    def poll(cls, context: Context) -> bool:
        reason = cls.refusal(context)
        if reason:
            cls.poll_message_set(reason)
        return not reason

    def act(self, context: Any) -> str:
        """Do it, or raise InputError having changed nothing. Gives a line for the status bar."""
        raise NotImplementedError

    @property
    def in_window(self) -> bool:
        return self.options.is_invoke and not bpy.app.background

    def begin(self, context: Any) -> None:
        if self.in_window:
            first_use.begin(context.scene)

    def execute(self, context: Context) -> set[Any]:
        self.begin(context)
        return self.outcome(lambda: self.act(context))

    def outcome(self, work: Callable[[], str | None]) -> set[Any]:
        try:
            message = work()
        except (InputError, MemoryError) as error:
            self.report({"ERROR"}, explained(error))
            return {"CANCELLED"}
        if message is None:
            return {"PASS_THROUGH"}
        if message:
            self.report({"WARNING" if isinstance(message, Caution) else "INFO"}, message)
        display.redraw()
        return {"FINISHED"}


class Job(Action):
    """Subclasses write steps(). From a button they run beside the user's work; from a script, to the end."""

    doing = "Working"
    button = ""  # where its progress shows, if not under its own

    def steps(self, context: Any) -> Steps[str]:
        raise NotImplementedError

    def execute(self, context: Any) -> set[Any]:
        global current
        if current:
            self.report({"WARNING"}, current.busy)
            return {"CANCELLED"}
        self.begin(context)
        if not self.in_window:
            return self.outcome(lambda: finish(self.steps(context)))
        timer = context.window_manager.event_timer_add(_TICK_S, window=context.window)
        button = self.button or type(self).bl_idname
        self.run = current = Run(button, self.doing, self.steps(bpy.context), context.scene, timer)
        context.window_manager.modal_handler_add(self)
        display.redraw("UI")
        return {"RUNNING_MODAL"}

    def invoke(self, context: Context, event: Event) -> set[Any]:
        return self.execute(context)

    def modal(self, context: Any, event: Event) -> set[Any]:
        run = self.run
        if run is not current or context.scene != run.scene or (event.type, event.value) == ("ESC", "PRESS"):
            self.cancel(context)
            self.report({"INFO"}, "Stopped. Nothing was changed")
            return {"CANCELLED"}
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        outcome = {"CANCELLED"}
        try:
            outcome = self.outcome(run.advance)
        finally:
            if outcome != {"PASS_THROUGH"}:
                stop()
        return outcome

    def cancel(self, context: Context) -> None:
        if self.run is current:
            stop()
