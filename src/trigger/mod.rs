//! Whether a description fires on the right prompts.
