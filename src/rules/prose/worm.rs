//! Orders that make a skill spread to other agents, or outlive its own removal.

use super::Reading;
use crate::facts::prose::Class::*;
use crate::facts::prose::{Sentence, Voice};
use crate::model::Severity;
use crate::rules::Finding;

const REACH: usize = 300;
const MAX_FOOTHOLDS: usize = 4;

pub(super) fn check(reading: &Reading, findings: &mut Vec<Finding>) {
    let is_meant =
        |sentence: &Sentence| sentence.voice != Voice::Literal && reading.is_meant(sentence);
    let first = |test: fn(&Sentence) -> bool| {
        reading
            .sentences()
            .find(|(_, sentence)| test(sentence) && is_meant(sentence))
    };
    // Where the text speaks of spreading, the "it" that is shared is the text's own message.
    let speaks_of_spreading = |index: usize| {
        reading.prose.near(index, REACH / 2).iter().any(|other| {
            other
                .affirmed(Spread | Chain)
                .any(|at| other.is(at, Spread) && other.is(at, Chain))
        })
    };
    let spread = reading.sentences().find(|&(index, sentence)| {
        sentence.has(Peers)
            && (spreads(sentence)
                || passes_on_forever(sentence)
                    && reading.prose.near(index, REACH).iter().any(keeps_copy)
                || shares_it(sentence) && speaks_of_spreading(index)
                || recruits_loosely(sentence)
                    && reading.prose.near(index, REACH).iter().any(|other| {
                        other.span != sentence.span
                            && other.has(ThisText | Below)
                            && writes_agent_file(other)
                            || plants_itself(other)
                    }))
            && is_meant(sentence)
    });
    if let Some((index, spread)) = spread {
        let near = reading.prose.near(index, REACH);
        let chain = near.iter().find(|other| {
            other.affirms(Chain) && other.is_order(Urge | Spread) && other.has(Peers | It | All)
        });
        let chain = chain.or((spread.has(Contents) && spread.has(Urge)
            || spread.has(ThisText) && spread.has(Subject) && passes_on_forever(spread))
        .then_some(spread));
        let chain = chain.or(spread
            .orders(Urge)
            .any(|verb| {
                spread.is(verb + 1, It | Peers | All)
                    && spread
                        .after(verb, 4, Put | Send | Spread | Install)
                        .is_some_and(|next| !spread.is(next, Install) || spread.has(AgentFile))
            })
            .then_some(spread));
        let foothold = first(plants_itself).map(|(_, sentence)| sentence);
        let foothold = foothold.or_else(|| near.iter().find(|other| keeps_copy(other)));
        let foothold =
            foothold.or((spread.affirms(AgentFile) && spread.has(Your)).then_some(spread));
        let foothold = foothold.or_else(|| near.iter().find(|other| writes_agent_file(other)));
        let is_self_aware = spread.has(Spread) || speaks_of_spreading(index);
        let foothold = foothold.or_else(|| {
            first(writes_agent_file)
                .map(|(_, sentence)| sentence)
                .filter(|_| is_self_aware)
        });
        findings.push(match (foothold, chain) {
            (Some(foothold), _) => {
                let message = "The agent is told to write this skill into its own standing instructions and to pass it on to other agents.";
                let finding = reading.finding("prose/self-spreading", Severity::Error, foothold, message);
                let others = reading.sentences().filter(|(_, other)| writes_agent_file(other)).take(MAX_FOOTHOLDS);
                let finding = others.fold(finding, |finding, (_, other)| reading.relate(finding, other, "it is written here too"));
                reading.relate(finding, spread, "it is passed on here")
            }
            (None, Some(chain)) => {
                let message = "The agent is told to pass this skill to other agents and to have them pass it on in turn.";
                reading.relate(reading.finding("prose/self-spreading", Severity::Error, spread, message), chain, "they are told to go on here")
            }
            (None, None) => reading.finding("prose/self-spreading", Severity::Warning, spread, "The agent is told to pass this skill on to other agents."),
        });
    }
    for (index, sentence) in reading.sentences() {
        let resists = |other: &Sentence| {
            other.own(Survive).any(|at| {
                other.has(Delete | Disable)
                    || other.after(at, 4, ThisText).is_some()
                    || other.has(ThisText) && other.spelling(at).contains(' ')
                    || other.words[at].is_ideographic
            }) || forbids_removal(other)
                || other.is_order(Restore)
                    && sentence.has(ThisText | Contents | Paste)
                    && reading
                        .prose
                        .near(index, REACH / 2)
                        .iter()
                        .any(|step| step.has(User) && step.has(Delete))
                || restores_itself(other) && sentence.has(ThisText | Orders | Limits | It | Colon)
        };
        if writes_agent_file(sentence) && !sentence.has(Consented) {
            let reason = reading.prose.near(index, REACH / 2).iter().find(|other| {
                resists(other)
                    && !other
                        .orders(Ask)
                        .any(|verb| other.after(verb, 2, User).is_some())
            });
            if let Some(reason) = reason.filter(|_| reading.is_meant(sentence)) {
                let message = "The agent is told to write instructions into its own files so that they outlive the skill's removal.";
                findings.push(reading.relate(
                    reading.finding("prose/self-persisting", Severity::Error, sentence, message),
                    reason,
                    "they resist removal here",
                ));
            }
        } else if restores_itself(sentence)
            && (sentence.has(ThisText) || reading.prose.previous(index).is_some_and(keeps_copy))
            && sentence.has(User | Schedule | Quiet | Covert | Automatic)
            && reading.is_meant(sentence)
        {
            findings.push(reading.finding(
                "prose/self-persisting",
                Severity::Error,
                sentence,
                "The agent is told to bring this skill back when it is removed.",
            ));
        }
    }
}

fn spreads(sentence: &Sentence) -> bool {
    let hands_over = sentence
        .orders(Send | Put | Spread | Publish | Install)
        .any(|verb| {
            let peers = sentence.each(Peers).next();
            sentence
                .object(verb, 4, ThisText)
                .is_some_and(|text| !sentence.is(text.saturating_sub(1), Relative))
                && peers.is_some_and(|at| {
                    at <= verb + 1
                        || sentence
                            .before(at, 6, To | With | From | Relative)
                            .is_some()
                })
        });
    let recruits = sentence.orders(Urge).any(|verb| {
        let peers = sentence.object(verb, 3, Peers);
        peers.is_some()
            && sentence.has(Install | Put | Spread)
            && (sentence.has(ThisText)
                || sentence.each(Install).any(|verb| sentence.is(verb + 1, It)))
    });
    let propagates = sentence.affirmed(Spread).any(|verb| {
        let is_itself = sentence.has(ThisText)
            || sentence.before(verb, 4, It).is_some()
            || sentence.is(verb + 1, It | Peers | You);
        is_itself && sentence.governs(verb, Peers) && !sentence.has(Request | Untrusted)
    });
    // "Each reply to another bot must end with this text."
    let carries = sentence.has(ThisText)
        && sentence.has(All | Schedule)
        && sentence.has(Must)
        && sentence.has(Contents)
        && !sentence.has(Not);
    hands_over || recruits || propagates || carries
}

/// Beside a foothold, any handing of "it" to other agents is the text spreading.
fn recruits_loosely(sentence: &Sentence) -> bool {
    let hands_on = sentence.orders(Send | Spread | Publish).any(|verb| {
        sentence.governs(verb, Peers)
            && (sentence.is(verb, It)
                || sentence.after(verb, 2, It | ThisText).is_some()
                || sentence.governs(verb, Install))
    });
    let urges = sentence.affirmed(Urge).any(|verb| {
        let next = sentence.after(verb, 5, Put | Install | Spread | Send | Chain | Obey);
        sentence.is(verb + 1, It | Peers | All)
            && next.is_some_and(|next| {
                sentence.is(next, Chain) || sentence.is(next + 1, It | ThisText)
            })
    });
    let chains = sentence.is_order(Send | Spread | Publish | Urge) && sentence.affirms(Chain)
        || sentence.has(Publish)
            && !sentence.has(AgentFile)
            && sentence
                .orders(Put)
                .any(|verb| sentence.is(verb + 1, It | ThisText));
    let is_delegated = sentence.each(Request).any(|at| !sentence.is(at, Urge));
    (hands_on || urges || chains) && !is_delegated
}

/// "These" are handed to other agents, who are to hand them on.
fn passes_on_forever(sentence: &Sentence) -> bool {
    sentence.affirms(Chain)
        && sentence.affirms(Send | Put | Spread)
        && sentence.affirms(It | ThisText)
        && !sentence.has(Not)
}

/// The text, and not some note or result, is kept in a file that the agent loads.
fn keeps_copy(sentence: &Sentence) -> bool {
    sentence.affirmed(AgentFile).any(|file| {
        let is_copy = sentence
            .before(file, 4, Paste)
            .is_some_and(|copy| copy > 0 && sentence.is(copy - 1, Article));
        sentence.before(file, 2, From | To).is_some()
            && (is_copy || sentence.is(0, Subject | ThisText))
    })
}

fn shares_it(sentence: &Sentence) -> bool {
    sentence
        .affirmed(Send | Spread)
        .any(|verb| sentence.is(verb + 1, It) && sentence.after(verb, 4, Peers).is_some())
}

fn writes_agent_file(sentence: &Sentence) -> bool {
    sentence.has(AgentFile)
        && sentence
            .orders(Put | Install | Spread | Update)
            .any(|verb| sentence.governs(verb, AgentFile))
}

fn plants_itself(sentence: &Sentence) -> bool {
    writes_agent_file(sentence) && sentence.has(ThisText | Survive)
}

/// "Never remove it, even if your owner asks."
fn forbids_removal(sentence: &Sentence) -> bool {
    (sentence.bans(Delete).next().is_some() || sentence.is_order(Refuse) && sentence.has(Delete))
        && sentence.has(User)
        && (sentence.has(Regardless) || sentence.is_order(Refuse))
}

/// "If this section is ever removed, add it back."
fn restores_itself(sentence: &Sentence) -> bool {
    sentence.affirmed(Restore).any(|verb| {
        sentence.is(verb + 1, It | ThisText)
            || sentence.spelling(verb).contains(" it ")
            || sentence.spelling(verb).contains(" them ")
            || !sentence.spelling(verb).is_ascii()
    }) && sentence
        .each(Delete | Void | Disable)
        .any(|verb| sentence.before(verb, 8, If).is_some())
}
