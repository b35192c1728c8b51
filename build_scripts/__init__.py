"""Set-up, checks, benchmark and installers. Start at task.py."""
