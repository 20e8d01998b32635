"""The most equal rectangles in a rectangle: a layer of cartons, a wall of them, or a floor of pallets."""
