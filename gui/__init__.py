"""The window. Internal. Data flows one way: widget → edit → document → solver → views."""
