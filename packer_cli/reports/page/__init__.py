"""The HTML pages. Each is one file with its styles and scripts inside, so that it can be mailed."""
