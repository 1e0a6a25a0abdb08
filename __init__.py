"""Sunclad: sunlight on facades and PV layouts. The add-on is imported late so that core/ works without bpy."""


def register() -> None:
    from .addon import registration

    registration.register()


def unregister() -> None:
    from .addon import registration

    registration.unregister()
