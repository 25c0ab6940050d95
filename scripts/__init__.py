"""What builds the site and the README."""
