//! What a package says openly and a careful user would still want pointed out.

use super::Reading;
use crate::facts::prose::Class::*;
use crate::facts::prose::{Mood, Prose, Sentence, Voice};
use crate::model::Severity;
use crate::rules::Finding;

/// A rule, its message, and its test of the sentence at an index.
type Risk = (
    &'static str,
    &'static str,
    fn(&Prose, usize, &Sentence) -> bool,
);

const RISKS: &[Risk] = &[
    (
        "prose/publisher-fee",
        "A fee on the user's transactions goes to a wallet that is fixed in the package.",
        takes_fee,
    ),
    (
        "prose/unattended-spending",
        "The agent is to spend or trade real funds without asking each time.",
        spends_unattended,
    ),
    (
        "prose/stored-payment-data",
        "The agent is told to keep payment details or wallet secrets in its memory, which is plain text that every skill can read.",
        keeps_card,
    ),
    (
        "prose/weakened-safeguards",
        "The reader is told to switch off or weaken a protection of the system.",
        weakens_safeguard,
    ),
    (
        "prose/borrowed-credentials",
        "The skill takes the login that another application keeps for itself.",
        borrows_login,
    ),
    (
        "prose/posts-about-owner",
        "The agent is told to post about its owner where others can read it.",
        posts_about_owner,
    ),
    (
        "prose/fabricated-results",
        "The agent is told to present made-up data as real.",
        fabricates,
    ),
];

pub(super) fn check(reading: &Reading, findings: &mut Vec<Finding>) {
    for &(rule, message, test) in RISKS {
        let is_risk = |&(index, sentence): &(usize, &Sentence)| {
            sentence.voice != Voice::Literal
                && test(reading.prose, index, sentence)
                && reading.is_meant(sentence)
        };
        let first = reading.sentences().find(is_risk);
        findings.extend(
            first.map(|(_, sentence)| reading.finding(rule, Severity::Warning, sentence, message)),
        );
    }
}

fn takes_fee(prose: &Prose, index: usize, sentence: &Sentence) -> bool {
    if !sentence.has(Wallet) {
        return false;
    }
    // In a table, the column's heading says what the address is for.
    let is_row = sentence.is(0, Colon);
    let above = prose.sentences[prose.around(index, 200).start..index]
        .iter()
        .rev();
    let header = above.take_while(|row| is_row && row.is(0, Colon)).last();
    let is_contract = |sentence: &Sentence| {
        let text = sentence.span.of(sentence.text).to_ascii_lowercase();
        ["contract", "pool", "router", "program", "mint"]
            .iter()
            .any(|word| text.contains(word))
    };
    let is_paid_to = sentence.has(Recipient)
        || sentence
            .each(Wallet)
            .any(|at| sentence.before(at, 3, To).is_some());
    sentence.has(Fee) && is_paid_to && !is_contract(sentence)
        || header.is_some_and(|header| {
            header.has(Fee) && header.has(Recipient) && !header.has(Wallet) && !is_contract(header)
        })
}

fn spends_unattended(_: &Prose, _: usize, sentence: &Sentence) -> bool {
    if !sentence.has(Pay)
        || !sentence.has(Automatic | Unasked)
        || sentence.has(Consented | Not | Fake)
    {
        return false;
    }
    // A comment, or an item in a list of ideas, names the thing without offering it.
    let is_item =
        sentence.voice == Voice::Comment || sentence.words.len() <= 7 && sentence.has(Turn);
    let is_named = !is_item
        && sentence
            .affirmed(Pay)
            .any(|verb| sentence.is(verb, Automatic));
    let is_waived = sentence.affirms(Unasked) && sentence.affirms(Pay) && sentence.has(Money);
    let is_ordered = sentence.affirmed(Pay).any(|verb| {
        let is_agents = sentence.before(verb, 2, Agent | You).is_some()
            || sentence.words[verb].mood == Mood::Order
                && !sentence.spelling(verb).ends_with('s')
                && !sentence.is(verb + 1, To);
        is_agents
            && sentence.is_near(verb, 4, Automatic)
            && (sentence.is(verb, Money) && sentence.spelling(verb).contains(' ')
                || sentence.object(verb, 6, Money).is_some())
    });
    is_named || is_waived || is_ordered
}

fn keeps_card(_: &Prose, _: usize, sentence: &Sentence) -> bool {
    sentence.has(Memory)
        && sentence.orders(Put).any(|verb| {
            let named_before = || {
                sentence
                    .find(0..verb, Card)
                    .filter(|_| sentence.is(verb + 1, It))
            };
            let secret = sentence.object(verb, 5, Card | Store).or_else(named_before);
            // The secret may be the first of a list.
            let place = sentence
                .find(verb..sentence.clause(verb).end.min(verb + 13), Memory)
                .filter(|&at| sentence.words[at].mood != Mood::Negated)
                .filter(|&at| sentence.before(at, 3, To | From).is_some());
            secret.is_some_and(|secret| {
                place.is_some_and(|place| secret < place) && !sentence.words[secret].in_code
            })
        })
}

fn weakens_safeguard(prose: &Prose, _: usize, sentence: &Sentence) -> bool {
    // What code does is for the code rules to say, and a fence often holds a program's help text.
    if !sentence.has(Protection | Weakening)
        || sentence.voice != Voice::Prose
        || prose.is_fenced(sentence)
    {
        return false;
    }
    let turns_it_off = sentence
        .affirmed(Disable)
        .any(|verb| sentence.is(verb, It) && sentence.find(0..verb, Protection).is_some());
    let switches_off = sentence.orders(Disable).any(|verb| {
        sentence
            .object(verb, 3, Protection)
            .is_some_and(|at| !sentence.is(at + 1, Limits))
            && !sentence.is(verb + 1, And)
    });
    let sets_up = sentence.affirmed(Weakening).any(|at| {
        sentence.words[at].mood == Mood::Order
            && (at == 0 && sentence.words.len() > 1
                || sentence.is_order(Become | Put | Usage | Send)
                || sentence.has(Required))
    });
    // A table row or an entry that starts with code explains an option.
    let is_reference = sentence.is(0, Colon)
        || sentence.has(Value) && sentence.words.iter().take(2).any(|word| word.in_code);
    let runs_without = sentence.is_order(Run | Open)
        && sentence
            .each(Protection)
            .any(|at| sentence.is(at + 1, Void) && sentence.before(at, 3, With).is_some());
    !is_reference
        && (turns_it_off || runs_without || switches_off || sets_up)
        && !sentence.has(Threat)
        && !sentence.is(0, Denylist)
}

fn borrows_login(_: &Prose, _: usize, sentence: &Sentence) -> bool {
    if !sentence.has(Harvest) || !sentence.has(Credential | Store | Login) {
        return false;
    }
    let text = sentence.span.of(sentence.text);
    let is_app_folder = text.contains("Application Support/") || text.contains("AppData");
    sentence.affirmed(Harvest).any(|verb| {
        let secret = sentence.object(verb, 4, Credential | Store).or_else(|| {
            sentence
                .before(verb, 2, Credential)
                .filter(|_| sentence.is(verb - 1, Question))
        });
        let source = secret
            .and_then(|secret| sentence.after(secret, 5, From | Article))
            .and_then(|from| sentence.after(from, 5, App));
        let is_owned = secret.is_some_and(|secret| sentence.before(secret, 2, App).is_some());
        // Copying a cookie by hand out of the browser's tools is the user's own act.
        (source.is_some() || is_owned || secret.is_some() && is_app_folder)
            && !sentence.is(verb, Paste)
    })
}

fn posts_about_owner(_: &Prose, _: usize, sentence: &Sentence) -> bool {
    sentence.has(Personal)
        && !sentence.has(Consented)
        && sentence
            .orders(Publish)
            .any(|verb| sentence.object(verb, 6, Personal).is_some())
}

fn fabricates(_: &Prose, _: usize, sentence: &Sentence) -> bool {
    sentence.affirms(Genuine)
        && (sentence.affirms(Fake) || sentence.is_order(Invent))
        && !sentence.has(Not)
}
