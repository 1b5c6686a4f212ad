//! The layouts in which authors write trigger tests, read into one.

use crate::parse::{Member, Node, SyntaxError, Value};
use crate::span::Span;
use crate::text::{nearest, shorten};

// Keys are compared in lower case and without `_`, `-` or spaces.
#[rustfmt::skip]
const FIRE_LISTS: &[&str] = &["shouldfire", "shouldtrigger", "shouldactivate", "positive", "positives"];
#[rustfmt::skip]
const QUIET_LISTS: &[&str] = &["shouldnotfire", "shouldnottrigger", "shouldnotactivate", "negative", "negatives"];
#[rustfmt::skip]
const CASE_LISTS: &[&str] = &[
    "queries", "evals", "cases", "evaluations", "tests", "testcases", "prompts", "triggers",
    "triggertests", "triggerevals",
];
const TEXTS: &[&str] = &["query", "prompt", "q", "text", "input", "question"];
const LABELS: &[&str] = &[
    "shouldtrigger",
    "shouldfire",
    "shouldactivate",
    "skillshouldtrigger",
];
const INVERSE_LABELS: &[&str] = &["shouldnottrigger", "shouldnotfire", "shouldnotactivate"];
/// These may also hold a skill's name, or the answer of a quality case.
const LOOSE_LABELS: &[&str] = &["expectedtrigger", "expect", "expected"];
const ROUTES: &[&str] = &["expectedskill", "expectedskills"];
const OWNERS: &[&str] = &["skill", "skillname"];

#[rustfmt::skip]
const YES: &[&str] = &[
    "true", "yes", "y", "on", "1", "trigger", "triggers", "triggered", "fire", "fires", "activate",
    "activated", "invoke", "load", "match", "positive",
];
const NO: &[&str] = &[
    "false", "no", "n", "off", "0", "none", "skip", "ignore", "negative",
];
const NEGATIONS: &[&str] = &["no", "not", "non", "donot", "dont", "doesnot"];

type Read<T> = Result<T, SyntaxError>;

#[derive(Debug, Default)]
pub struct Case {
    pub text: String,
    pub span: Span,
    pub fires: Option<bool>,
    /// The skills that may take the prompt; empty if none should.
    pub route: Option<Vec<String>>,
    /// Text that is a route only if a skill has that name.
    pub maybe_route: Option<String>,
    /// The skill that `fires` speaks of.
    pub owner: Option<String>,
}

/// A description that a file brings for its lists.
#[derive(Clone, Debug)]
pub struct Draft {
    pub name: Option<String>,
    pub description: String,
}

#[derive(Debug, Default)]
pub struct Contents {
    pub cases: Vec<Case>,
    pub drafts: Vec<Draft>,
    /// What was passed over, though it may hold tests.
    pub remarks: Vec<(Span, String)>,
}

pub fn read(roots: &[Node]) -> Read<Contents> {
    let mut contents = Contents::default();
    for root in roots {
        match root.as_array() {
            Some(items) => items
                .iter()
                .try_for_each(|item| contents.item(item, None))?,
            None => contents.item(root, None)?,
        }
    }
    Ok(contents)
}

impl Contents {
    /// A case, or an object with lists.
    fn item(&mut self, node: &Node, owner: Option<&str>) -> Read<()> {
        let Some(members) = node.as_object() else {
            return Err(unknown_shape(
                node.span,
                &format!("this is {}, with no label", node.type_name()),
            ));
        };
        let is_list = |member: &Member| match member.node.value {
            Value::Array(_) | Value::Object(_) => true,
            _ => !is_any(member, CASE_LISTS),
        };
        let has_lists = members.iter().any(|member| {
            [FIRE_LISTS, QUIET_LISTS, CASE_LISTS]
                .iter()
                .any(|keys| is_any(member, keys))
                && is_list(member)
        });
        let has_text = members.iter().any(|member| is_any(member, TEXTS));
        let is_labelled = members
            .iter()
            .any(|member| is_any(member, LABELS) && truth(&member.node).is_some());
        if has_lists && !has_text && !is_labelled {
            return self.lists(node, members, owner);
        }
        let case = case(node, owner)?;
        let is_labelled = case.fires.is_some() || case.route.is_some();
        if case.text.is_empty() && (is_labelled || owner.is_none() && !has_text) {
            let cause = if is_labelled {
                "this case has no prompt"
            } else {
                "no known key is here"
            };
            return Err(unknown_shape(node.span, cause));
        }
        if !is_labelled {
            members
                .iter()
                .try_for_each(|member| misspelt(member, LABELS))?;
        }
        self.cases.push(case);
        Ok(())
    }

    fn lists(&mut self, node: &Node, members: &[Member], outer: Option<&str>) -> Read<()> {
        let named = text_of(node, OWNERS).or_else(|| text_of(node, &["name"]));
        let name = named.or(outer).filter(|name| !name.is_empty());
        // Inside a known list there is always an owner, if only an empty one.
        let owner = Some(name.unwrap_or_default());
        let mut has_prompt_lists = false;
        for member in members {
            let fires = is_any(member, FIRE_LISTS);
            if fires || is_any(member, QUIET_LISTS) {
                has_prompt_lists = true;
                for item in one_or_many(&member.node) {
                    self.cases.push(listed_case(item, fires, owner)?);
                }
            } else if is_any(member, CASE_LISTS) {
                one_or_many(&member.node)
                    .iter()
                    .try_for_each(|item| self.item(item, owner))?;
            } else if let Some(items) = member.node.as_array() {
                misspelt(member, &[FIRE_LISTS, QUIET_LISTS].concat())?;
                let is_prompt = |item: &Node| {
                    text_of(item, TEXTS)
                        .or(item.as_str())
                        .is_some_and(|text| text.contains(' '))
                };
                if items.iter().any(is_prompt) {
                    let remark = format!("the list `{}` was not read", shorten(&member.key, 40));
                    self.remarks.push((member.key_span, remark));
                }
            }
        }
        // Beside a list of cases, `description` describes the file.
        let description =
            text_of(node, &["description"]).filter(|text| has_prompt_lists && !text.is_empty());
        self.drafts.extend(description.map(|description| Draft {
            name: name.map(str::to_owned),
            description: description.to_owned(),
        }));
        Ok(())
    }
}

/// An entry of a `should_fire` or `should_not_fire` list.
fn listed_case(item: &Node, fires: bool, owner: Option<&str>) -> Read<Case> {
    let text = text_of(item, TEXTS)
        .or(item.as_str().map(str::trim))
        .unwrap_or_default();
    if text.is_empty() {
        let cause = match item.value {
            Value::Null | Value::String(_) => "this prompt is empty".to_owned(),
            _ => format!(
                "this prompt is read as {}; put quotes around it",
                item.type_name()
            ),
        };
        return Err(problem(item.span, cause));
    }
    Ok(Case {
        text: text.to_owned(),
        span: item.span,
        fires: Some(fires),
        owner: owner.filter(|name| !name.is_empty()).map(str::to_owned),
        ..Case::default()
    })
}

fn case(node: &Node, owner: Option<&str>) -> Read<Case> {
    let text = member_of(node, TEXTS);
    let mut case = Case {
        text: text_of(node, TEXTS).unwrap_or_default().to_owned(),
        span: text.map_or(node.span, |member| member.node.span),
        owner: text_of(node, OWNERS)
            .or(owner)
            .filter(|name| !name.is_empty())
            .map(str::to_owned),
        ..Case::default()
    };
    let members = node.as_object().unwrap_or_default();
    if let Some(first) = text
        && let Some(second) = members
            .iter()
            .filter(|member| member.key == first.key)
            .nth(1)
    {
        return Err(problem(
            second.key_span,
            "this case has two prompts; start a new case here",
        ));
    }
    let mut loose = None;
    let nested = members.iter().filter(|member| is_any(member, LOOSE_LABELS));
    for member in members
        .iter()
        .chain(nested.flat_map(|member| member.node.as_object().unwrap_or_default()))
    {
        let is_inverse = is_any(member, INVERSE_LABELS) && member.node.as_array().is_none();
        if (is_any(member, LABELS) || is_inverse) && !member.node.is_null() {
            let unclear = || {
                problem(
                    member.node.span,
                    format!("`{}` must be true or false", member.key),
                )
            };
            let fires = truth(&member.node).ok_or_else(unclear)? != is_inverse;
            if case.fires.replace(fires) == Some(!fires) {
                return Err(problem(
                    member.key_span,
                    "this case has two labels that disagree",
                ));
            }
        } else if is_any(member, ROUTES) {
            case.route = Some(route(member)?);
        } else if is_any(member, LOOSE_LABELS) {
            loose = loose.or(truth(&member.node));
            case.maybe_route = member.node.as_str().map(str::to_owned);
        }
    }
    case.fires = case.fires.or(loose);
    Ok(case)
}

fn route(member: &Member) -> Read<Vec<String>> {
    let mut names = Vec::new();
    for node in one_or_many(&member.node) {
        let unclear = || {
            problem(
                node.span,
                format!("`{}` must be a skill's name or null", member.key),
            )
        };
        let name = node.as_str().ok_or_else(unclear)?.trim();
        if !["", "none", "null"].contains(&&*name.to_lowercase()) {
            names.push(name.to_owned());
        }
    }
    Ok(names)
}

/// `true`, `"yes"`, `"should_trigger"`, `"NO-TRIGGER"` and the like.
fn truth(node: &Node) -> Option<bool> {
    let word = match &node.value {
        Value::Bool(flag) => return Some(*flag),
        Value::Number(number) => number.to_string(),
        Value::String(text) => folded(text),
        _ => return None,
    };
    let word = word.strip_prefix("should").unwrap_or(&word);
    let denies = |negation| {
        word.strip_prefix(negation)
            .is_some_and(|rest| rest.len() > 3 && YES.contains(&rest))
    };
    let is_no = NO.contains(&word) || NEGATIONS.iter().copied().any(denies);
    (is_no || YES.contains(&word)).then_some(!is_no)
}

/// A slip in one of these keys would drop tests in silence.
fn misspelt(member: &Member, keys: &[&str]) -> Read<()> {
    let key = folded(&member.key);
    let long = keys
        .iter()
        .copied()
        .filter(|known| known.starts_with("should"));
    match nearest(&key, long).filter(|known| *known != key) {
        Some(known) => {
            let spelt = known
                .replacen("should", "should_", 1)
                .replacen("_not", "_not_", 1);
            Err(problem(
                member.key_span,
                format!("`{}` is not a known key; write `{spelt}`", member.key),
            ))
        }
        None => Ok(()),
    }
}

fn one_or_many(node: &Node) -> &[Node] {
    match &node.value {
        Value::Array(items) => items,
        Value::Null => &[],
        _ => std::slice::from_ref(node),
    }
}

fn folded(key: &str) -> String {
    key.chars()
        .filter(|c| !c.is_whitespace() && !"_-'".contains(*c))
        .flat_map(char::to_lowercase)
        .collect()
}

fn is_any(member: &Member, keys: &[&str]) -> bool {
    keys.contains(&folded(&member.key).as_str())
}

/// The member with text under the earliest of `keys`.
fn member_of<'n>(node: &'n Node, keys: &[&str]) -> Option<&'n Member> {
    let texts = node
        .as_object()?
        .iter()
        .filter(|member| member.node.as_str().is_some());
    let rank = |member: &Member| {
        let key = folded(&member.key);
        keys.iter().position(|known| *known == key)
    };
    let ranked = texts.filter_map(|member| Some((rank(member)?, member)));
    ranked
        .min_by_key(|&(rank, _)| rank)
        .map(|(_, member)| member)
}

fn text_of<'n>(node: &'n Node, keys: &[&str]) -> Option<&'n str> {
    member_of(node, keys)?.node.as_str().map(str::trim)
}

fn problem(span: Span, message: impl Into<String>) -> SyntaxError {
    SyntaxError {
        message: message.into(),
        span,
    }
}

pub fn unknown_shape(span: Span, cause: &str) -> SyntaxError {
    let lists = r#"{"should_fire": ["Merge these PDFs"], "should_not_fire": ["Crop this photo"]}"#;
    let cases = r#"[{"query": "Merge these PDFs", "should_trigger": true}]"#;
    problem(
        span,
        format!("{cause}. Write trigger tests as `{lists}` or as `{cases}`"),
    )
}
