//! The YAML block at the top of a skill file.
