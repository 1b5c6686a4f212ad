//! TOML, with spans.

use toml::de::{DeTable, DeValue};

use super::{Member, Node, SyntaxError, Value};
use crate::span::Span;

pub fn parse(text: &str) -> Result<Node, SyntaxError> {
    let table = DeTable::parse(text).map_err(|cause| SyntaxError {
        message: cause.message().to_owned(),
        span: cause.span().map(Span::from).unwrap_or_default(),
    })?;
    Ok(convert(
        &DeValue::Table(table.into_inner()),
        Span::default(),
    ))
}

fn convert(value: &DeValue, span: Span) -> Node {
    let nested = |item: &toml::Spanned<DeValue>| convert(item.get_ref(), item.span().into());
    let value = match value {
        DeValue::String(text) => Value::String(text.to_string()),
        DeValue::Boolean(flag) => Value::Bool(*flag),
        DeValue::Integer(number) => Value::Number(
            i64::from_str_radix(number.as_str(), number.radix()).map_or(f64::NAN, |n| n as f64),
        ),
        DeValue::Float(number) => Value::Number(number.as_str().parse().unwrap_or(f64::NAN)),
        // Nothing that is read is a date, so one fails whatever is asked of it.
        DeValue::Datetime(_) => Value::Null,
        DeValue::Array(items) => Value::Array(items.iter().map(nested).collect()),
        DeValue::Table(table) => {
            let mut members: Vec<_> = table
                .iter()
                .map(|(key, item)| Member {
                    key: key.get_ref().to_string(),
                    key_span: key.span().into(),
                    node: nested(item),
                })
                .collect();
            members.sort_by_key(|member| member.key_span);
            Value::Object(members)
        }
    };
    Node { value, span }
}
