"""A quotation from enquiry to acceptance."""
