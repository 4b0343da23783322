"""The decision page: a saved cost comparison beside a saved benefit-cost study."""
