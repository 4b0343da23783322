"""A sheet of sites in, a sheet of designs and costs out."""
