"""Writers: each turns a finished model into text, and changes nothing."""
