//! Markdown as a flat list of blocks, each with its span in the file.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::span::Span;

#[derive(Debug, Default)]
pub struct Markdown {
    /// In source order; they do not overlap.
    pub blocks: Vec<Block>,
}

#[derive(Debug)]
pub struct Block {
    pub kind: BlockKind,
    /// For code, the lines between the fences.
    pub span: Span,
    pub in_quote: bool,
    pub in_list: bool,
    pub inlines: Vec<Inline>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum BlockKind {
    Frontmatter,
    Heading(u8),
    /// A paragraph or the text of a list item.
    Text,
    TableRow,
    /// `tag` is the first word of a fence's info string.
    Code {
        tag: String,
    },
    Html,
}

#[derive(Debug)]
pub enum Inline {
    /// The text between the backticks.
    Code(Span),
    /// A link or image, with references resolved.
    Link {
        span: Span,
        url: String,
        is_image: bool,
    },
    Html(Span),
}

impl Markdown {
    pub fn parse(text: &str) -> Self {
        let body = frontmatter_end(text);
        let mut builder = Builder::default();
        if body > 0 {
            builder.open(BlockKind::Frontmatter, Span::new(0, body));
            builder.close();
        }
        for (event, range) in
            Parser::new_ext(&text[body..], Options::ENABLE_TABLES).into_offset_iter()
        {
            builder.take(event, Span::from(range).shifted(body), text);
        }
        builder.close();
        Self {
            blocks: builder.blocks,
        }
    }

    /// The index of the last block that starts at or before `offset`.
    pub fn block_at(&self, offset: usize) -> Option<usize> {
        self.blocks
            .partition_point(|block| block.span.start <= offset)
            .checked_sub(1)
    }
}

/// Where the body starts: after a leading `---` block, or at 0.
fn frontmatter_end(text: &str) -> usize {
    let mut end = 0;
    for (index, line) in text.split_inclusive('\n').enumerate() {
        end += line.len();
        match (index, line.trim_end() == "---") {
            (0, false) => break,
            (1.., true) => return end,
            _ => {}
        }
    }
    0
}

#[derive(Default)]
struct Builder {
    blocks: Vec<Block>,
    current: Option<Block>,
    quotes: usize,
    lists: usize,
}

impl Builder {
    fn open(&mut self, kind: BlockKind, span: Span) {
        self.close();
        let (in_quote, in_list) = (self.quotes > 0, self.lists > 0);
        self.current = Some(Block {
            kind,
            span,
            in_quote,
            in_list,
            inlines: Vec::new(),
        });
    }

    fn close(&mut self) {
        self.blocks.extend(self.current.take());
    }

    /// The open block, grown to hold `span`. A tight list item has text but no paragraph.
    fn grown(&mut self, span: Span) -> &mut Block {
        let (in_quote, in_list) = (self.quotes > 0, self.lists > 0);
        let block = self.current.get_or_insert_with(|| Block {
            kind: BlockKind::Text,
            span,
            in_quote,
            in_list,
            inlines: Vec::new(),
        });
        if block.span.start == block.span.end {
            block.span = span;
        }
        block.span.end = block.span.end.max(span.end);
        block
    }

    fn take(&mut self, event: Event<'_>, span: Span, text: &str) {
        match event {
            Event::Start(Tag::Paragraph) => self.open(BlockKind::Text, span),
            Event::Start(Tag::Heading { level, .. }) => {
                self.open(BlockKind::Heading(level as u8), span)
            }
            Event::Start(Tag::TableHead | Tag::TableRow) => self.open(BlockKind::TableRow, span),
            Event::Start(Tag::HtmlBlock) => self.open(BlockKind::Html, span),
            Event::Start(Tag::CodeBlock(kind)) => {
                let tag = match &kind {
                    CodeBlockKind::Fenced(info) => info
                        .split([' ', '\t', ',', '{', ':'])
                        .next()
                        .unwrap_or_default(),
                    CodeBlockKind::Indented => "",
                };
                self.open(
                    BlockKind::Code {
                        tag: tag.to_owned(),
                    },
                    Span::new(span.start, span.start),
                );
            }
            Event::Start(Tag::BlockQuote(_)) => {
                self.close();
                self.quotes += 1;
            }
            Event::Start(Tag::Item) => {
                self.close();
                self.lists += 1;
            }
            Event::End(TagEnd::BlockQuote(_)) => {
                self.close();
                self.quotes -= 1;
            }
            Event::End(TagEnd::Item) => {
                self.close();
                self.lists -= 1;
            }
            Event::End(
                TagEnd::Paragraph
                | TagEnd::Heading(_)
                | TagEnd::TableHead
                | TagEnd::TableRow
                | TagEnd::HtmlBlock
                | TagEnd::CodeBlock,
            ) => self.close(),
            Event::Start(Tag::Link { dest_url, .. }) => {
                self.link(span, dest_url.into_string(), false)
            }
            Event::Start(Tag::Image { dest_url, .. }) => {
                self.link(span, dest_url.into_string(), true)
            }
            Event::Code(_) => {
                let ticks = span
                    .of(text)
                    .bytes()
                    .take_while(|&byte| byte == b'`')
                    .count();
                let inner = Span::new(span.start + ticks, span.end.saturating_sub(ticks));
                self.grown(span).inlines.push(Inline::Code(inner));
            }
            Event::InlineHtml(_) => self.grown(span).inlines.push(Inline::Html(span)),
            Event::Text(_) | Event::Html(_) | Event::Start(Tag::Emphasis | Tag::Strong) => {
                self.grown(span);
            }
            _ => {}
        }
    }

    fn link(&mut self, span: Span, url: String, is_image: bool) {
        self.grown(span).inlines.push(Inline::Link {
            span,
            url,
            is_image,
        });
    }
}
