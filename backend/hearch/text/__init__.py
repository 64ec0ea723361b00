"""Words from text: scripts, stems, sentences and language."""
