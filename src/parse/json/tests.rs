use serde_json::json;

use super::*;

fn accepts(text: &str) -> (bool, bool) {
    (
        parse(text, Dialect::Strict).is_ok(),
        parse(text, Dialect::Json5).is_ok(),
    )
}

#[test]
fn both_dialects_take_json() {
    for text in [
        "0",
        "-0.5e+3",
        "1E400",
        r#""\ud800""#,
        "\"\u{7f}\u{2028}\"",
        " [ {} , [] ]\r\n",
        r#"{"":null}"#,
    ] {
        assert_eq!(accepts(text), (true, true), "{text}");
    }
}

#[test]
fn only_json5_takes_its_extensions() {
    for text in [
        "[1,]",
        "{a:1}",
        "{true_ish:1}",
        "{null:1}",
        "{é$:1}",
        r"{\u0061:1}",
        "'a'",
        "+1",
        ".5",
        "5.",
        "5.e1",
        "-0xF",
        "-Infinity",
        "NaN",
        "1//c",
        "/**/1",
        "\u{FEFF}1",
        "\u{A0}1",
        "\u{C}1",
        "\"\t\"",
        r#""\x41\v\0\q""#,
        "\"a\\\nb\"",
        "//c\u{2028}1",
    ] {
        assert_eq!(accepts(text), (false, true), "{text}");
    }
}

#[test]
fn neither_takes_what_the_host_refuses() {
    for text in [
        "",
        "//",
        "{a-b:1}",
        "{1:1}",
        "{a.b:1}",
        "[,]",
        "[1,,]",
        "[1 2]",
        "01",
        "1e",
        ".",
        "-",
        "+-1",
        "0x",
        "1 1",
        "\"a\nb\"",
        r#""\1""#,
        r#""\01""#,
        r#""\u12""#,
        r#""\u+123""#,
        "\"\\",
        "/*",
        "/*/1",
        "\u{85}1",
        "#\n1",
        "True",
        "undefined",
        "{\"a\"}",
        "[}",
        "nullx",
        "{a²:1}",
    ] {
        assert_eq!(accepts(text), (false, false), "{text}");
    }
}

#[test]
fn keeps_values_and_spans() {
    let text = r"{ a: [0x10, -.5, '\ud83d\ude00\x41\ud800\u0042'], 'é': true }";
    let root = parse(text, Dialect::Json5).unwrap();
    assert_eq!(
        root.to_json(),
        json!({"a": [16, -0.5, "😀A\u{FFFD}B"], "é": true})
    );
    let member = root.member("é").unwrap();
    assert_eq!(
        (member.key_span.of(text), member.node.span.of(text)),
        ("'é'", "true")
    );
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let error = parse("[1, 2,\n]", Dialect::Strict).unwrap_err();
    assert_eq!(
        (error.message.as_str(), error.span),
        ("JSON allows no trailing comma", Span::new(5, 6))
    );
}

#[test]
fn any_depth_is_checked_without_recursion() {
    let nested = |core: &str| {
        format!(
            "{}{core}{}",
            r#"[{"a":"#.repeat(25_000),
            "},2]".repeat(25_000)
        )
    };
    assert_eq!(accepts(&nested("[]")), (true, true));
    assert_eq!(accepts(&nested("[1,]")), (false, true));
    assert_eq!(accepts(&nested("[1}")), (false, false));
    assert_eq!(accepts(&"[".repeat(50_000)), (false, false));
}
