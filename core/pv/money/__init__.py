"""What a design is worth: use on site, cost, and returns over its life."""
