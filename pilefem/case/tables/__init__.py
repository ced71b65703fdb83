"""The layers, piles and loads of a case, read from a CSV file or a workbook."""
