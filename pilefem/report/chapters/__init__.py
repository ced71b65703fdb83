"""The chapters of a report, each as blocks of text, tables and figures."""
