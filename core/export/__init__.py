"""Designs as files for other programs: IFC and DXF, both plain text."""
