"""What the front ends set going: long work, results on their way into the scene, and following edits."""
