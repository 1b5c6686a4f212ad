//! The quick readers must lower to what tree-sitter does.

use std::path::Path;

use regex::Regex;

use super::*;

const PYTHON: &str = r#"
import os, a.b as c
from . import d
from ..e import (f as g, h,)
@route("/x")
async def i(self, j: int = 1, /, *k, l, **m) -> list[int]:
    with open(j) as n, o() as (p, q):
        r, *s = [t async for t in n if not t if u], {v: w for v, w in x}, {1, 2}
    try: y[1:, z()] += -2 ** await j.k(l=1, *s) % 3; del r
    except (A, B) as error:
        raise C(f"{error!r:>{j}} {{" 'x' rb"\d") from None
    finally:
        return lambda aa=1: (yield), bb if (cc := 0x1F) is not 1.5e-3 else ...
class D(E, metaclass=F):
    dd: str = ee = print(ff for ff in gg[::-1] or hh and ii not in jj)
    while True:
        for kk in ll, mm: continue
        else: break
"#;

const JAVASCRIPT: &str = r#"#!/usr/bin/env node
import a, { b as c } from "d"; import * as e from 'f'
export default async function g({ h = 1, i: [j, , ...k] }, l = 2) { for await (const m of l) yield m }
export { c as n }; export * from "./o"
class P extends q.R { static #s = 1; get t() { return this.#s } async *[u]() {} }
const v = async (w) => ({ w, ...x, "y": /[/]/g.test(`a${b}c${`${d}`}`), z() {} }), aa = bb => !1
if (a >= b >> 2) [a, b] = [b, a / 2]; else a ??= new c.D().e?.[0]?.(import.meta.url) ? .5 : -1
try { do a++; while (tag`x`) } catch ({ message }) { throw await import("y") } finally {}
switch (a) { case 1: break; default: for (let i = 0; ; i++, a--) delete a[i] }
"#;

const TYPESCRIPT: &str = r#"
import type { A } from "a";
export declare function z<T>(y: T, x?: string): Promise<T>;
export interface B<T> extends C { d(): void }
type E = "f" | { g: number }[] | ((h: string) => void);
export class I<T> implements B<T> { private j?: Map<string, T[]>; constructor(readonly k = 1) {} }
const l = async ({ m }: A, n?: number): Promise<void> => o<string>(m!.p as unknown as E, n < 1);
"#;

/// Nothing where the quick reader gives up, or tree-sitter sees an error.
fn programs(text: &str, grammar: Grammar) -> Option<[String; 2]> {
    let lower = if grammar == Grammar::Python {
        python::lower
    } else {
        javascript::lower
    };
    let quick = Outline::read_quickly(text, grammar)?;
    crate::parse::syntax::parse(text, grammar).filter(|tree| !tree.root_node().has_error())?;
    let full = Outline::parse(text, grammar)?;
    // Spans are left out: a block ends after its comments in one reader and before them in the other.
    thread_local!(static SPAN: Regex = Regex::new(r"span: Span \{[^}]*\}").unwrap());
    Some([quick, full].map(|outline| {
        SPAN.with(|span| {
            span.replace_all(&format!("{:?}", lower(outline.root())), "")
                .into_owned()
        })
    }))
}

#[test]
fn both_readers_give_one_program() {
    for (text, grammar) in [
        (PYTHON, Grammar::Python),
        (JAVASCRIPT, Grammar::JavaScript),
        (TYPESCRIPT, Grammar::TypeScript),
    ] {
        let [quick, full] =
            programs(text, grammar).unwrap_or_else(|| panic!("{grammar:?} was not read"));
        assert_eq!(quick, full);
    }
}

#[test]
fn the_quick_reader_gives_up_where_it_could_misread() {
    for text in [
        "// a\u{2028}b()",
        "if (a) /'/.test(b); c(); //'",
        "a <!-- b",
        "\\u0065val(a)",
        "<a>{b}</a>",
    ] {
        assert!(
            Outline::read_quickly(text, Grammar::JavaScript).is_none(),
            "{text}"
        );
    }
    for text in [
        "f\"{a[\"b\"]}\"",
        "f'{a:{b()}}'",
        "exec 'a'",
        "if a:\n  b\n c",
        "𝐞val(a)",
    ] {
        assert!(
            Outline::read_quickly(text, Grammar::Python).is_none(),
            "{text}"
        );
    }
}

#[test]
#[ignore = "compares the readers on the code in the folder that CODE names"]
fn both_readers_agree_on_a_corpus() {
    let (mut read, mut left, mut differing) = (0, 0, Vec::new());
    for entry in ignore::WalkBuilder::new(std::env::var("CODE").unwrap())
        .standard_filters(false)
        .build()
    {
        let path = entry.unwrap().into_path();
        let grammar = match Path::extension(&path).and_then(|name| Language::named(name.to_str()?))
        {
            Some(Language::Python) => Grammar::Python,
            Some(Language::JavaScript) => Grammar::JavaScript,
            Some(Language::TypeScript) => Grammar::TypeScript,
            _ => continue,
        };
        let text = std::fs::read_to_string(&path)
            .unwrap_or_default()
            .replace('\r', "");
        let Some([quick, full]) = programs(&text, grammar) else {
            println!("left to tree-sitter: {}", path.display());
            left += 1;
            continue;
        };
        read += 1;
        if let Some(at) = quick.bytes().zip(full.bytes()).position(|(a, b)| a != b) {
            let near = |text: &str| {
                text[text.floor_char_boundary(at.saturating_sub(150))
                    ..text.floor_char_boundary(at + 150)]
                    .to_owned()
            };
            differing.push(format!(
                "{}\n  {}\n  {}",
                path.display(),
                near(&quick),
                near(&full)
            ));
        }
    }
    println!("{read} read, {left} left, {} differ", differing.len());
    assert!(differing.is_empty(), "{}", differing.join("\n"));
}
