"""The views of one search, a file for each. A view is a short row of pictures, of which `picture` picks one."""
