"""What clients and staff store: studies, uploads and quotations."""
