def curved_surfaces(study, settings):
    return []


def curved_steps(*a):
    yield 0
