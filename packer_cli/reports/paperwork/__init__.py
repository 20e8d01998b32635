"""Papers for the office: each container's packing list, and the user's own workbook with the result added."""
