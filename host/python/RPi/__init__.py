"""Stand-ins for Raspberry Pi modules, which `vpanel run` puts on PYTHONPATH."""
