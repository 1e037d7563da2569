"""The subcommands of `wclique`."""
