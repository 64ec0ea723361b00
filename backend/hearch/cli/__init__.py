"""The hearch command."""
