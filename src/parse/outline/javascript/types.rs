//! TypeScript's types, which run nothing and are only passed over.

use super::JavaScript;
use crate::parse::outline::reader::{Class, Reader};

/// Bounds the look ahead that tells `f<T>(x)` from a comparison.
const MAX_ARGUMENT_TOKENS: usize = 100;

impl Reader<'_, JavaScript> {
    /// `: Type`, if there is one.
    pub(super) fn annotation(&mut self) -> Option<()> {
        if self.has_types && self.eat(":") {
            self.node("type_annotation", Self::skip_type)
        } else {
            Some(())
        }
    }

    pub(super) fn type_declaration(&mut self) -> Option<()> {
        let is_alias = self.is("type");
        self.at += 2;
        self.skip_type_arguments()?;
        if is_alias {
            self.expect("=")?;
            self.skip_type()?;
            return self.semicolon();
        }
        while self.eat("extends") || self.eat(",") {
            self.skip_type()?;
        }
        self.is("{").then(|| self.skip_brackets())
    }

    /// `declare function`, which is most of a `.d.ts` file and has no body.
    pub(super) fn declared_function(&mut self) -> Option<()> {
        self.at += 3;
        self.skip_type_arguments()?;
        self.is("(").then(|| self.skip_brackets())?;
        if self.eat(":") {
            self.skip_type()?;
        }
        self.semicolon()
    }

    fn skip_brackets(&mut self) {
        self.at = self.at.max(self.token().closer as usize) + 1;
    }

    /// `<…>`, if it stands here and holds only what a type can.
    pub(super) fn skip_type_arguments(&mut self) -> Option<()> {
        if !self.has_types || !self.is("<") {
            return Some(());
        }
        let mut depth = 0;
        for _ in 0..MAX_ARGUMENT_TOKENS {
            match (self.token().class, self.token().text) {
                (_, "<") => depth += 1,
                (_, ">") => depth -= 1,
                (Class::Word | Class::String | Class::Number, _) if self.next().text != "(" => {}
                (_, "{" | "[" | "," | "." | "|" | "&" | "=") => {}
                _ => return None,
            }
            self.skip_brackets();
            if depth == 0 {
                return Some(());
            }
        }
        None
    }

    pub(super) fn skip_type(&mut self) -> Option<()> {
        loop {
            while matches!(
                self.token().text,
                "|" | "&" | "-" | "keyof" | "typeof" | "readonly" | "new"
            ) {
                self.at += 1;
            }
            let token = self.token();
            if !matches!(token.class, Class::Word | Class::String | Class::Number)
                && !matches!(token.text, "(" | "[" | "{")
            {
                return None;
            }
            self.skip_brackets();
            self.skip_type_arguments()?;
            while self.is("[") && !self.token().starts_line {
                self.skip_brackets();
            }
            match self.token().text {
                "|" | "&" | "." => self.at += 1,
                "is" if !self.token().starts_line => self.at += 1,
                "=>" if token.text == "(" => self.at += 1,
                _ => return Some(()),
            }
        }
    }
}
