"""Results as people read them: blocks, charts, PDF, text and workbook."""
