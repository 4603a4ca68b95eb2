"""The provider for any QGIS. It knows the tools only by their description, and runs the command."""
