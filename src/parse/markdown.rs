//! Markdown as a flat list of blocks, each with its span in the file.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::span::Span;

/// Quotations and lists may nest deeper, but no real document does.
pub const MAX_DEPTH: usize = 100;

#[derive(Debug, Default)]
pub struct Markdown {
    /// In source order; they do not overlap.
    pub blocks: Vec<Block>,
    /// The first heading.
    pub title: Option<Span>,
    /// Link reference definitions, which no renderer shows.
    pub definitions: Vec<Span>,
    /// Where the nesting first passes `MAX_DEPTH`.
    pub too_deep: Option<usize>,
}

#[derive(Debug)]
pub struct Block {
    pub kind: BlockKind,
    /// For code, the lines between the fences.
    pub span: Span,
    pub in_quote: bool,
    pub in_list: bool,
    pub inlines: Vec<Inline>,
    /// The index of the heading that it stands under; for a heading, the next higher one.
    pub heading: Option<usize>,
    /// The index of the text that leads into this list item, fence or quotation, or of a row's header.
    pub introduction: Option<usize>,
    list_depth: usize,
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
        let events = Parser::new_ext(&text[body..], Options::ENABLE_TABLES).into_offset_iter();
        let definitions = events.reference_definitions().iter();
        let mut definitions: Vec<Span> = definitions
            .map(|(_, definition)| Span::from(definition.span.clone()).shifted(body))
            .collect();
        definitions.sort();
        let mut too_deep = None;
        for (event, range) in events {
            let span = Span::from(range).shifted(body);
            builder.take(event, span, text);
            if builder.quotes + builder.lists > MAX_DEPTH {
                too_deep.get_or_insert(span.start);
            }
        }
        builder.close();
        let mut blocks = builder.blocks;
        link_blocks(&mut blocks);
        let title = blocks
            .iter()
            .find(|block| matches!(block.kind, BlockKind::Heading(_)));
        Self {
            title: title.map(|block| block.span),
            blocks,
            definitions,
            too_deep,
        }
    }

    /// The index of the last block that starts at or before `offset`.
    pub fn block_at(&self, offset: usize) -> Option<usize> {
        self.blocks
            .partition_point(|block| block.span.start <= offset)
            .checked_sub(1)
    }
}

/// Gives each block its heading and its introduction.
fn link_blocks(blocks: &mut [Block]) {
    let mut headings: Vec<(u8, usize)> = Vec::new();
    // The latest text at each list depth, outermost first.
    let mut texts: Vec<(usize, usize)> = Vec::new();
    let mut table = None;
    for (index, block) in blocks.iter_mut().enumerate() {
        if let BlockKind::Heading(level) = block.kind {
            headings.retain(|&(outer, _)| outer < level);
            block.heading = headings.last().map(|&(_, at)| at);
            headings.push((level, index));
            (table, texts) = (None, Vec::new());
            continue;
        }
        block.heading = headings.last().map(|&(_, at)| at);
        let is_text = block.kind == BlockKind::Text && !block.in_quote;
        let depth = block.list_depth + usize::from(!is_text);
        texts.truncate(texts.partition_point(|&(outer, _)| outer < depth));
        let is_row = block.kind == BlockKind::TableRow;
        block.introduction = table.filter(|_| is_row).or(texts.last().map(|&(_, at)| at));
        table = is_row.then(|| table.unwrap_or(index));
        if is_text {
            texts.push((depth, index));
        }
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
        self.current = Some(self.block(kind, span));
    }

    fn block(&self, kind: BlockKind, span: Span) -> Block {
        Block {
            kind,
            span,
            in_quote: self.quotes > 0,
            in_list: self.lists > 0,
            inlines: Vec::new(),
            heading: None,
            introduction: None,
            list_depth: self.lists,
        }
    }

    fn close(&mut self) {
        self.blocks.extend(self.current.take());
    }

    /// The open block, grown to hold `span`. A tight list item has text but no paragraph.
    fn grown(&mut self, span: Span) -> &mut Block {
        let fresh = self.block(BlockKind::Text, span);
        let block = self.current.get_or_insert(fresh);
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
            Event::Start(Tag::Link { dest_url, .. }) => self.link(span, dest_url.into_string()),
            Event::Start(Tag::Image { dest_url, .. }) => self.link(span, dest_url.into_string()),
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

    fn link(&mut self, span: Span, url: String) {
        self.grown(span).inlines.push(Inline::Link { span, url });
    }
}
