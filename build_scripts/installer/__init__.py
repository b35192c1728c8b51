"""Builds and checks the installer for the system that it runs on."""
