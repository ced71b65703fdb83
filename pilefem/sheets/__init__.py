"""Any table in a CSV file or an xlsx workbook, as people save it. It knows nothing of what the table is about."""
