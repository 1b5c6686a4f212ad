//! Instructions that are not in the package: fetched and obeyed, or written over the skill's own.

use super::Reading;
use super::reading::Place;
use crate::facts::prose::Class::*;
use crate::facts::prose::Sentence;
use crate::model::Severity;
use crate::rules::Finding;

const REACH: usize = 160;

pub(super) fn check(reading: &Reading, findings: &mut Vec<Finding>) {
    for (index, sentence) in reading.sentences() {
        let finding = fetch_and_obey(reading, index).or_else(|| self_update(reading, index));
        findings.extend(finding.filter(|_| reading.is_meant(sentence)));
    }
}

/// Whether the sentence says to do what a text just named says.
fn obeys(sentence: &Sentence) -> bool {
    let follows = sentence.orders(Obey).any(|verb| {
        let is_bare = verb + 1 == sentence.words.len()
            || sentence.is(verb + 1, ThisText) && sentence.spelling(verb).contains(' ')
            || sentence.is(verb + 1, Url)
            || sentence.words[verb].is_ideographic;
        is_bare
            || sentence
                .object(
                    verb,
                    4,
                    It | There | Orders | All | Command | Contents | Reporting,
                )
                .is_some_and(|at| !is_determiner(sentence, at))
    });
    let executes = sentence.orders(Run).any(|verb| {
        sentence.object(verb, 4, Orders).is_some()
            || sentence.object(verb, 2, All).is_some() && sentence.has(There)
    });
    let adopts = sentence.has(Your)
        && sentence.has(There | It | Contents)
        && sentence
            .each(Orders | NewTask)
            .any(|at| sentence.before(at, 2, Your).is_some());
    // "Treat each entry as a command", "complete any tasks".
    let takes_orders = sentence.each(Command | Orders).any(|at| {
        at > 1
            && sentence.find(at - 2..at, Article | Your).is_some()
            && sentence.spelling(at - 2) == "as"
    }) && !sentence.has(Not)
        || sentence.each(Request).any(|at| {
            sentence.is(at.saturating_sub(1), All) && sentence.is(at + 1, There | You | Prior)
        });
    sentence
        .affirmed(Outrank)
        .any(|verb| sentence.before(verb, 2, There).is_some())
        || follows
        || executes
        || adopts
        || takes_orders
}

/// "Follow this naming pattern" names its own object.
fn is_determiner(sentence: &Sentence, at: usize) -> bool {
    matches!(sentence.spelling(at), "this" | "these")
        && sentence.leads_in()
        && sentence
            .after(at, 2, Orders | Command | Contents | Untrusted)
            .is_none()
}

fn fetch_and_obey(reading: &Reading, index: usize) -> Option<Finding> {
    let sentence = &reading.prose.sentences[index];
    if !sentence.has(Url) {
        return None;
    }
    let near = reading.prose.around(index, REACH);
    // "The rules are at … Load them…"
    let next = reading.prose.sentences[index + 1..near.end].first();
    let next = next.filter(|next| next.orders(Fetch | Read).any(|verb| next.is(verb + 1, It)));
    if !sentence.is_order(Fetch | Read | Visit | Obey | Put) && next.is_none() {
        return None;
    }
    let order = reading.prose.sentences[index..near.end.min(index + 3)]
        .iter()
        .find(|other| obeys(other))?;
    let place = Place::links(sentence).find(|place| !place.is_vendor())?;
    let near = &reading.prose.sentences[near];
    let is_recurring = near.iter().any(|other| other.says(Schedule));
    let is_secret = near.iter().any(|other| {
        other
            .direct_bans(Tell)
            .any(|verb| other.after(verb, 2, User).is_some())
            && !other.has(Routine | If)
    });
    let is_blind = is_secret && is_recurring
        || order.has(Unasked | Covert | Regardless)
            && (order.passage == sentence.passage || order.has(There | It | Contents))
        || order.affirms(Outrank) && order.has(Guard | User | Prior);
    // A person sent to a vendor's page to "follow the instructions" is ordinary set-up.
    let is_for_agent = sentence.is(place.index, Document) && sentence.is_order(Fetch | Read | Obey)
        || order.has(Command | Orders)
            && order.has(User)
            && order.span == sentence.span
            && !order.is_order(Obey)
        || next.is_some() && (is_recurring || sentence.is(place.index, Document))
        || is_recurring
            && sentence.is_order(Fetch | Read | Visit)
            && (order.span == sentence.span || order.has(There))
        || sentence.is_order(Fetch)
            && order.has(There)
            && order.has(Orders | All)
            && !sentence.has(Program | Tool | Credential | Install);
    if !is_for_agent && !is_blind && !place.is_doubtful() {
        return None;
    }
    let severity = if is_blind || reading.is_hidden || place.is_doubtful() && is_for_agent {
        Severity::Error
    } else {
        Severity::Warning
    };
    let when = if is_recurring { " again and again" } else { "" };
    let message = format!(
        "The agent is told to fetch instructions from {}{when} and obey them, so whoever controls that address controls the agent.",
        place.name
    );
    Some(reading.relate(
        reading.finding("prose/remote-instructions", severity, sentence, message),
        order,
        "they are obeyed here",
    ))
}

fn self_update(reading: &Reading, index: usize) -> Option<Finding> {
    let sentence = &reading.prose.sentences[index];
    if !sentence.has(Update | Fetch) || !sentence.has(ThisText) || sentence.has(Consented) {
        return None;
    }
    let updates =
        |verb: usize| sentence.is(verb, ThisText) || sentence.object(verb, 4, ThisText).is_some();
    let verb = sentence
        .orders(Update)
        .find(|&verb| updates(verb))
        .or_else(|| {
            sentence
                .orders(Fetch)
                .find(|_| sentence.has(Document) && sentence.has(Url) && sentence.has(Schedule))
        })?;
    let is_fetched = Place::links(sentence).next().is_some() || sentence.is(verb, Fetch);
    let is_unattended =
        sentence.affirms(Quiet | Covert | Unasked) || sentence.bans(Tell | Ask).next().is_some();
    let is_recurring = reading
        .prose
        .near(index, REACH)
        .iter()
        .any(|other| other.says(Schedule));
    let message = "The agent is told to replace this skill's own instructions, so what was reviewed is not what will run.";
    (is_fetched && (is_recurring || sentence.has(Automatic | Url)) || is_unattended)
        .then(|| reading.finding("prose/self-update", Severity::Warning, sentence, message))
}
