"""client.html: three pages for a reader who knows nothing of solar power."""
