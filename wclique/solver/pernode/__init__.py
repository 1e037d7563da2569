"""The methods that compute their bound anew at every node."""
