//! Each Markdown file's structure, parsed on first use.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::package::SourceFile;
use crate::parse::markdown::Markdown;

#[derive(Default)]
pub struct Documents {
    parsed: RefCell<HashMap<String, Rc<Markdown>>>,
}

impl Documents {
    pub fn markdown(&self, file: &SourceFile) -> Rc<Markdown> {
        let mut parsed = self.parsed.borrow_mut();
        if let Some(markdown) = parsed.get(&file.path) {
            return Rc::clone(markdown);
        }
        let markdown = Rc::new(Markdown::parse(&file.text));
        parsed.insert(file.path.clone(), Rc::clone(&markdown));
        markdown
    }
}
