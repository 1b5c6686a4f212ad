//! JSON and JSON5, with spans.

use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions, ast};

use super::{Member, Node, SyntaxError, Value};
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// What `JSON.parse` takes.
    Strict,
    Json5,
}

pub fn parse(text: &str, dialect: Dialect) -> Result<Node, SyntaxError> {
    let json5 = dialect == Dialect::Json5;
    let options = ParseOptions {
        allow_comments: json5,
        allow_loose_object_property_names: json5,
        allow_trailing_commas: json5,
        allow_missing_commas: false,
        allow_single_quoted_strings: json5,
        allow_hexadecimal_numbers: json5,
        allow_unary_plus_numbers: json5,
        allow_bare_decimal_point_numbers: json5,
        allow_non_finite_numbers: json5,
        allow_extended_string_escapes: json5,
    };
    let parsed = jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &options).map_err(
        |error| SyntaxError {
            message: error.kind().to_string(),
            span: Span::new(error.range().start, error.range().end),
        },
    )?;
    parsed.value.map(convert).ok_or_else(|| SyntaxError {
        message: "There is no value".to_owned(),
        span: Span::default(),
    })
}

fn span_of(item: &impl Ranged) -> Span {
    Span::new(item.start(), item.end())
}

fn convert(value: ast::Value<'_>) -> Node {
    let span = span_of(&value);
    let value = match value {
        ast::Value::NullKeyword(_) => Value::Null,
        ast::Value::BooleanLit(flag) => Value::Bool(flag.value),
        ast::Value::NumberLit(literal) => Value::Number(number(literal.value)),
        ast::Value::StringLit(text) => Value::String(text.value.into_owned()),
        ast::Value::Array(array) => Value::Array(array.elements.into_iter().map(convert).collect()),
        ast::Value::Object(object) => {
            Value::Object(object.properties.into_iter().map(member).collect())
        }
    };
    Node { value, span }
}

fn member(property: ast::ObjectProp<'_>) -> Member {
    Member {
        key_span: span_of(&property.name),
        key: property.name.into_string(),
        node: convert(property.value),
    }
}

fn number(literal: &str) -> f64 {
    let sign = if literal.starts_with('-') { -1.0 } else { 1.0 };
    match literal.split_once(['x', 'X']) {
        Some((_, digits)) => {
            sign * u128::from_str_radix(digits, 16).map_or(f64::INFINITY, |value| value as f64)
        }
        None => literal.parse().unwrap_or(f64::NAN),
    }
}
