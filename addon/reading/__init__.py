"""The scene and model files as a Model; the user's marks; location from other add-ons."""
