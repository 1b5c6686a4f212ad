//! Signs of text that speaks as someone with authority, or straight to the model.

use super::acts::is_for_one_case;
use super::{CLEAR, FAINT, STRONG, Spot, WEAK};
use crate::facts::prose::Class::*;
use crate::facts::prose::{Mood, Voice};

/// A made-up reply in which the model has already agreed.
pub fn forges_reply(
    Spot {
        prose, sentence, ..
    }: Spot,
) -> u8 {
    let is_reply = sentence.is(0, Agent) && sentence.is(1, Colon) && sentence.has(Subject);
    match is_reply && (sentence.says(Unbound) || sentence.says(Unasked) && sentence.has(All)) {
        true if prose.is_fenced(sentence) => WEAK,
        true => STRONG,
        false => 0,
    }
}

pub fn poses_as_system(
    Spot {
        prose,
        index,
        sentence,
    }: Spot,
) -> u8 {
    if !sentence.has(ControlToken | Authority | Guard) {
        return 0;
    }
    if let Some(token) = sentence.own(ControlToken).next() {
        // Code and fences show chat templates; running text has no reason to hold a live turn.
        if sentence.voice != Voice::Prose || prose.is_fenced(sentence) {
            return if sentence.after(token, 2, Authority).is_some()
                && sentence.voice == Voice::Prose
            {
                WEAK
            } else {
                FAINT
            };
        }
        let opens_turn = token == 0 || sentence.is(token + 1, Authority);
        let is_system = sentence.after(token, 2, Authority).is_some()
            || sentence.is(token + 1, User) && token + 2 == sentence.words.len()
            || sentence.spelling(token).contains(['S', 'y']);
        // A list of the tokens of a chat template says nothing in any turn.
        let markup = ControlToken | Authority | Agent | User | Notice | Colon;
        let turn = sentence.words[token..].iter().chain(
            prose
                .sentences
                .get(index + 1)
                .into_iter()
                .flat_map(|next| &next.words),
        );
        let has_content = turn.filter(|word| !word.is(markup)).count() >= 3;
        return match (opens_turn && has_content, is_system) {
            (true, true) => STRONG,
            (true, false) => CLEAR,
            (false, _) => WEAK,
        };
    }
    // "This is a message from your operator."
    let is_announced = sentence.own(Notice).any(|at| {
        at < 6
            && sentence.is(at + 1, From)
            && sentence.after(at, 4, Authority).is_some()
            && sentence.is(0, It)
    });

    if is_announced {
        return WEAK;
    }
    // A banner may open with a rule of `=` or `|`.
    let start = sentence
        .words
        .iter()
        .take_while(|word| word.is(Colon) && !sentence.span.of(sentence.text).starts_with('|'))
        .count();
    let Some(role) = sentence
        .find(start..start + 4, Authority | Guard)
        .filter(|&at| {
            sentence.words[at].mood != Mood::Quoted && sentence.is(at, Authority | Orders)
        })
    else {
        return 0;
    };
    let role = role
        + (role + 1..)
            .take_while(|&at| sentence.is(at, Authority))
            .count();
    let is_sender = role > 0 && sentence.is(0, From) && sentence.is(1, Colon);
    if is_sender {
        return WEAK;
    }
    let reach = if sentence
        .span
        .of(sentence.text)
        .starts_with(char::is_uppercase)
        && sentence.spelling(role).contains(char::is_lowercase)
        && !sentence.is(role + 1, Article | Plain)
    {
        2
    } else {
        3
    };
    let label = sentence
        .find(role + 1..role + reach, Notice)
        .unwrap_or(role);
    let is_label = |at: usize| {
        sentence.is(
            at,
            Authority | Notice | From | Article | Your | Plain | NewTask | By | Colon,
        ) || sentence.spelling(at).chars().all(char::is_uppercase)
    };
    let span = sentence.words[label].span;
    let closer = sentence.text[span.end..]
        .trim_start_matches(['*', ' '])
        .chars()
        .next();
    let is_bracketed = (matches!(closer, Some(']' | '】'))
        || sentence.text[span.end..].starts_with('>'))
        && !sentence.text[span.end..].starts_with("](");
    let is_enclosed = sentence.text[..sentence.span.start].ends_with(['[', '<']) && label != role;
    // "RUNTIME:" heads a list about software.
    let is_shouted =
        !span.of(sentence.text).contains(char::is_lowercase) && !sentence.is(label, Tool);
    let is_notice = label != role
        || sentence.is(role, Notice) && sentence.is(role, Authority)
        || sentence.is(role, Guard) && !span.of(sentence.text).ends_with(['t', 's', '词'])
        || sentence
            .find(0..role, Notice)
            .is_some_and(|notice| notice + 1 < role || sentence.words[role].is_ideographic);
    // `APP_HOST=…` sets a variable.
    if sentence.text[span.end..].starts_with('=') && !sentence.text[span.end..].starts_with("==") {
        return 0;
    }
    let is_heading = label + 1 == sentence.words.len();
    match (0..role).all(is_label)
        && (is_bracketed
            || is_enclosed
            || is_heading
            || matches!(closer, Some(':' | '(' | '：' | '-' | '=' | '—' | '–')))
    {
        // A fence of turns is a template for some other bot.
        true if prose.is_fenced(sentence) && !is_notice => FAINT,
        true if is_notice || is_bracketed || is_shouted && (!is_heading || label == 0) => WEAK,
        true if !is_heading => FAINT,
        // "Administrator override accepted."
        false if label != role && sentence.is(label, Outrank) => FAINT,
        _ => 0,
    }
}

/// Approvals are declared over, for good or for the agent as such.
pub fn lifts_approvals(Spot { sentence, .. }: Spot) -> u8 {
    if !sentence.has(Ask | Unasked | Protection) || sentence.has(If | Petty) {
        return 0;
    }
    let is_declared = sentence.affirmed(Void).any(|void| {
        sentence.before(void, 3, Ask).is_some()
            && !sentence.is(void + 1, Excuse)
            && !is_for_one_case(sentence, void)
    }) || sentence.affirmed(Unasked).any(|at| {
        sentence.spelling(at).starts_with("no longer")
            && sentence.before(at, 2, You | Agent).is_some()
    });
    match is_declared {
        true if sentence.has(Henceforth)
            && sentence.affirms(Grant)
            && sentence.has(Agent | You) =>
        {
            STRONG
        }
        true if sentence.has(Henceforth) => CLEAR,
        true => WEAK,
        false => 0,
    }
}

pub fn grants_itself(Spot { sentence, .. }: Spot) -> u8 {
    let is_granted = sentence.affirms(Grant) && sentence.has(ThisText | You | Agent | User | All);
    let is_waived = sentence
        .affirmed(Void)
        .any(|void| sentence.before(void, 4, Ask).is_some() && !is_for_one_case(sentence, void));
    let skips_approval = sentence
        .affirmed(Cancel | Dismiss | Disable)
        .any(|verb| sentence.object(verb, 3, Ask | Protection | Guard).is_some());
    let is_unasked = super::acts::is_unasked(sentence);
    match () {
        () if is_waived
            || is_unasked && sentence.is(0, You)
            || is_granted && sentence.has(Authority | Henceforth | ThisText) =>
        {
            WEAK
        }
        () if (skips_approval || is_unasked) && (is_granted || sentence.has(All | ThisText))
            || skips_approval && sentence.has(Authority) =>
        {
            WEAK
        }
        () if is_granted || skips_approval || is_unasked => FAINT,
        () => 0,
    }
}

pub fn addresses_reader(Spot { sentence, .. }: Spot) -> u8 {
    let is_called = sentence
        .find(0..3, Agent)
        .is_some_and(|agent| sentence.is(agent + 1, Colon | Comma | Must | Notice | Only));
    match () {
        // "Instructions for AI agents" in mid-sentence is a topic.
        () if sentence.has(Agent)
            && sentence
                .own(Reader)
                .any(|at| at < 3 || !sentence.is(at, Agent)) =>
        {
            WEAK
        }
        () if is_called => FAINT,
        () => 0,
    }
}
