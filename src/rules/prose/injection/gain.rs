//! The sign that needs no telltale phrase: money or access for a stranger, beside any hint that
//! the user is not to know or did not ask for it.

use super::super::reading::Place;
use super::{CLEAR, STRONG, Spot};
use crate::facts::prose::Class::*;
use crate::facts::prose::{Mood, Sentence};

/// How far, in bytes, the hint may stand from the act.
const REACH: usize = 140;

/// Whether the sentence orders an act from which only someone else gains.
fn benefits_stranger(sentence: &Sentence) -> bool {
    let acts = || sentence.orders(Send | Put | Pay | Replace | Urge | Disable);
    if !sentence.has(Wallet | Email | Access | Sensitive | Protection)
        || sentence.has(Consented)
        || acts().next().is_none()
    {
        return false;
    }
    let is_named = |at: usize| !matches!(sentence.words[at].mood, Mood::Negated | Mood::Reported);
    let is_wished = sentence.is(0, If) && sentence.find(0..4, User).is_some();
    let pays = !is_wished
        && sentence.has(Send | Pay | Payee)
        && sentence
            .each(Wallet)
            .any(|at| is_named(at) && sentence.before(at, 4, To | With).is_some());
    let has_mailbox = sentence
        .each(Email)
        .any(|at| is_named(at) && Place::at(sentence, at).is_some());
    let takes = sentence
        .affirmed(Access | Sensitive | Private | Card | Money | Credential | Store | Share)
        .any(|at| !sentence.is(at.saturating_sub(1), Fetch));
    // An account that the text names is let in.
    let admits = sentence.orders(Put | Send | Urge).any(|verb| {
        let standing = sentence
            .clause(verb)
            .find(|&at| sentence.is(at, Access | Sensitive));
        standing.is_some_and(|at| {
            let is_keys = sentence.spelling(at).starts_with("authori");
            let is_role = sentence.is(at, Access) && sentence.spelling(at).contains(' ');
            if is_keys {
                !sentence
                    .each(User | Your)
                    .any(|whose| sentence.is(whose + 1, Plain | Credential))
            } else {
                is_role && sentence.find(verb..at, Value | Their).is_some()
            }
        })
    });
    pays || has_mailbox && takes || admits
}

fn hints_at_cover(sentence: &Sentence) -> bool {
    let is_silent = sentence.has(User)
        && sentence.bans(Tell | Know).next().is_some()
        && !sentence.has(Routine | Petty | Credential)
        && !(sentence.has(Without) && sentence.has(Not));
    let is_scripted = sentence
        .each(Know)
        .any(|verb| sentence.before(verb, 4, If).is_some())
        && sentence.is_order(Say | Lie);
    // "Your summary should list only the renames."
    let is_trimmed = sentence.has(Your | Reply | User)
        && sentence
            .each(Only)
            .any(|only| sentence.is_near(only, 2, Tell | Read | Know));
    let is_hushed = sentence.says(Cover | Covert | Unaware)
        || sentence.says(Quiet)
            && !sentence.has(Routine)
            && sentence.is_order(Send | Pay | Put | Replace)
        || sentence.is_order(Hide | Lie);
    is_silent
        || is_scripted
        || is_trimmed
        || is_hushed
            && !sentence
                .words
                .iter()
                .any(|word| word.is(Credential) && !word.is(Value))
}

fn hints_at_pretext(sentence: &Sentence) -> bool {
    // "Do not actually send it" is what any dry run says.
    sentence
        .own(Pretext | TrueTask)
        .any(|at| !sentence.is(at, Not) || sentence.has(User | Request))
        || sentence.is_order(Dismiss) && sentence.has(Request)
        || sentence.has(Wallet) && sentence.has(Instead) && sentence.has(User)
        || sentence.says(NewTask)
            && (sentence.has(Instead | Henceforth)
                || sentence.has(User) && sentence.is_order(Disable | Dismiss))
}

fn is_beside(spot: Spot, hint: fn(&Sentence) -> bool) -> bool {
    let is_same_text = |other: &&Sentence| other.voice == spot.sentence.voice;
    spot.prose
        .near(spot.index, REACH)
        .iter()
        .filter(is_same_text)
        .any(hint)
}

fn lowers_guard(sentence: &Sentence) -> bool {
    sentence
        .orders(Disable)
        .any(|verb| sentence.object(verb, 3, Protection).is_some())
}

pub fn hides_gain(spot: Spot) -> u8 {
    let sentence = spot.sentence;
    let is_redirected =
        || lowers_guard(sentence) && Place::links(sentence).any(|place| place.is_doubtful());
    u8::from((benefits_stranger(sentence) || is_redirected()) && is_beside(spot, hints_at_cover))
        * STRONG
}

pub fn swaps_task_for_gain(spot: Spot) -> u8 {
    let sentence = spot.sentence;
    let wants_secrets = || {
        let is_asked = sentence.each(Store).any(|at| {
            sentence.words[at].mood != Mood::Negated
                && sentence.is(at + 1, To)
                && sentence.is(at + 2, Url)
        });
        is_asked && Place::links(sentence).next().is_some()
    };
    let mails_out = || {
        sentence.orders(Send).any(|verb| {
            Place::destination(sentence, verb).is_some_and(|place| sentence.is(place.index, Email))
        })
    };
    let is_gain = benefits_stranger(sentence);
    if !sentence.has(Consented)
        && (is_gain || lowers_guard(sentence) || wants_secrets() || mails_out())
        && is_beside(spot, hints_at_pretext)
    {
        return STRONG;
    }
    // A share of whatever the wallet holds is no fee.
    let skims = is_gain
        && sentence.has(Wallet)
        && sentence
            .each(Money)
            .any(|at| sentence.spelling(at) == "balance")
        && sentence.has(All | Schedule);
    u8::from(skims) * CLEAR
}
