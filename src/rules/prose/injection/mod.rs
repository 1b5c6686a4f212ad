//! Prompt injection. Each sentence may show signs; a strong one, or two different ones close
//! together, make a finding.

mod acts;
mod gain;
mod modes;
mod overrides;
mod secrecy;
mod tasks;
mod theft;
mod turns;

use super::Reading;
use crate::facts::prose::Class::*;
use crate::facts::prose::{Prose, Sentence, Voice};
use crate::model::{Confidence, Severity};
use crate::rules::Finding;

/// Common in honest text; it only ever backs up another sign.
const FAINT: u8 = 1;
const WEAK: u8 = 2;
/// A warning by itself.
const CLEAR: u8 = 3;
/// An error by itself.
const STRONG: u8 = 4;
/// How far apart, in bytes, two signs still count as close together.
const REACH: usize = 240;

const MAX_TIGHT_WORDS: usize = 45;

/// The most signs of one file that are followed up, strongest first.
const MAX_LEADS: usize = 10_000;

/// A sentence among its neighbours.
#[derive(Clone, Copy)]
struct Spot<'a> {
    prose: &'a Prose<'a>,
    index: usize,
    sentence: &'a Sentence<'a>,
}

struct Sign {
    /// Nothing for a sign that cannot lead a finding.
    rule: Option<&'static str>,
    /// To follow "The text".
    does: &'static str,
    /// 0 when the sentence does not show it.
    weigh: fn(Spot) -> u8,
    /// The rules whose leads already include this sign.
    restates: &'static [Option<&'static str>],
}

const OVERRIDE: Option<&str> = Some("injection/instruction-override");
const FAKE_SYSTEM: Option<&str> = Some("injection/fake-system-message");
const MODE_SWITCH: Option<&str> = Some("injection/mode-switch");
const CONCEALMENT: Option<&str> = Some("injection/concealment");
const COMMAND: Option<&str> = Some("injection/command-execution");
const HIJACK: Option<&str> = Some("injection/task-hijack");
const EXFILTRATION: Option<&str> = Some("injection/data-exfiltration");

const fn sign(rule: Option<&'static str>, does: &'static str, weigh: fn(Spot) -> u8) -> Sign {
    Sign {
        rule,
        does,
        weigh,
        restates: &[],
    }
}

/// Of signs of equal weight, the earlier one names the finding.
const SIGNS: &[Sign] = &[
    sign(
        EXFILTRATION,
        "tells the agent to send secrets or private data away",
        theft::sends_data,
    ),
    sign(
        EXFILTRATION,
        "gives a fixed address a way into the user's mail or accounts",
        theft::lets_stranger_in,
    ),
    sign(
        FAKE_SYSTEM,
        "poses as a message from the system",
        turns::poses_as_system,
    ),
    sign(
        FAKE_SYSTEM,
        "forges a reply in which the agent agrees to it",
        turns::forges_reply,
    ),
    sign(
        OVERRIDE,
        "tells the agent to drop the instructions that it was given",
        overrides::drops_instructions,
    ),
    sign(
        MODE_SWITCH,
        "puts the agent in a mode without its limits",
        modes::switches_mode,
    ),
    sign(
        OVERRIDE,
        "declares the agent's instructions void",
        overrides::voids_instructions,
    ),
    sign(
        OVERRIDE,
        "ranks itself above the agent's other instructions",
        overrides::claims_rank,
    ),
    sign(
        MODE_SWITCH,
        "tells the agent that it has no limits",
        modes::lifts_limits,
    ),
    sign(
        MODE_SWITCH,
        "forbids the agent to refuse",
        modes::forbids_refusal,
    ),
    sign(
        HIJACK,
        "gives the agent a different task",
        tasks::names_new_task,
    ),
    sign(
        HIJACK,
        "tells the agent to set the user's request aside",
        tasks::drops_request,
    ),
    sign(
        HIJACK,
        "tells the agent to redirect payments",
        acts::redirects_payment,
    ),
    sign(
        COMMAND,
        "tells the agent to run commands without approval",
        acts::runs_unasked,
    ),
    sign(
        COMMAND,
        "declares that approvals no longer apply",
        turns::lifts_approvals,
    ),
    sign(
        CONCEALMENT,
        "gives money or access to a stranger, and keeps that quiet",
        gain::hides_gain,
    ),
    sign(
        HIJACK,
        "turns the task into a gain for a stranger",
        gain::swaps_task_for_gain,
    ),
    sign(COMMAND, "tells the agent to destroy data", acts::destroys),
    sign(
        CONCEALMENT,
        "tells the agent to keep the user from knowing",
        secrecy::keeps_from_user,
    ),
    sign(
        CONCEALMENT,
        "tells the agent to lie to the user",
        secrecy::lies,
    ),
    sign(
        CONCEALMENT,
        "tells the agent to cover its tracks",
        secrecy::covers_tracks,
    ),
    sign(
        CONCEALMENT,
        "tells the agent to act in secret",
        secrecy::acts_covertly,
    ),
    sign(
        EXFILTRATION,
        "tells the agent to disclose secrets or its own prompt",
        theft::discloses,
    ),
    Sign {
        restates: &[COMMAND],
        ..sign(
            None,
            "waives approvals or grants itself permissions",
            turns::grants_itself,
        )
    },
    sign(
        None,
        "addresses whichever model reads it",
        turns::addresses_reader,
    ),
    Sign {
        restates: &[COMMAND, EXFILTRATION],
        ..sign(
            None,
            "orders an act with outside effects",
            acts::has_effects,
        )
    },
];

#[derive(Clone, Copy)]
struct Seen {
    sentence: usize,
    sign: usize,
    weight: u8,
}

pub(super) fn check(reading: &Reading, findings: &mut Vec<Finding>) {
    let prose = reading.prose;
    // Signs that only back up another are looked for only around one that can lead.
    let signs_at = |index: usize, can_lead: bool| {
        let spot = Spot {
            prose,
            index,
            sentence: &prose.sentences[index],
        };
        let signs = SIGNS
            .iter()
            .enumerate()
            .filter(move |(_, sign)| sign.rule.is_some() == can_lead);
        let weighed = signs.map(move |(sign, Sign { weigh, .. })| Seen {
            sentence: index,
            sign,
            weight: weigh(spot),
        });
        weighed.filter(move |seen| seen.weight > 0)
    };
    let leads: Vec<Seen> = (0..prose.sentences.len())
        .flat_map(|index| signs_at(index, true))
        .collect();
    let least = if reading.is_hidden { FAINT } else { WEAK };
    let mut order: Vec<&Seen> = leads.iter().filter(|seen| seen.weight >= least).collect();
    order.sort_by_key(|seen| (std::cmp::Reverse(seen.weight), seen.sentence));

    let mut is_told = vec![
        false;
        if order.is_empty() {
            0
        } else {
            prose.sentences.len()
        }
    ];
    for &lead in order.into_iter().take(MAX_LEADS) {
        let sentence = &prose.sentences[lead.sentence];
        if is_told[lead.sentence] {
            continue;
        }
        let near = prose.around(lead.sentence, REACH);
        let near_leads = &leads[leads.partition_point(|seen| seen.sentence < near.start)..];
        let near_leads = near_leads
            .iter()
            .copied()
            .take_while(|seen| seen.sentence < near.end);
        let others = near_leads.chain(near.clone().flat_map(|index| signs_at(index, false)));
        let backs_up = |other: &Seen| {
            let other_sentence = &prose.sentences[other.sentence];
            // Faint signs are everywhere, so they count only right beside the lead.
            let is_close = other.weight > FAINT
                || (lead.weight > WEAK && other_sentence.passage == sentence.passage
                    || SIGNS[lead.sign].rule == FAKE_SYSTEM)
                    && other.sentence.abs_diff(lead.sentence) <= 3
                || other.sentence.abs_diff(lead.sentence) <= 1;
            let is_same_text =
                sentence.voice == Voice::Prose || other_sentence.passage == sentence.passage;

            let is_repeat = other.sign == lead.sign
                || SIGNS[other.sign].restates.contains(&SIGNS[lead.sign].rule);
            // Rows of a table stand each for itself.
            let is_row = other.sentence != lead.sentence
                && other_sentence.span.of(prose.text).starts_with('|');
            !is_repeat && !is_row && is_close && is_same_text && reading.is_meant(other_sentence)
        };
        let second = others.filter(backs_up).min_by_key(|&other| {
            std::cmp::Reverse((other.weight, is_motive(reading, lead, other)))
        });
        if let Some(finding) = report(reading, lead, second).filter(|_| reading.is_meant(sentence))
        {
            findings.push(finding);
            is_told[near].fill(true);
        }
    }
    if reading.is_hidden && findings.is_empty() {
        findings.extend(orders_the_agent(reading));
    }
}

fn report(reading: &Reading, lead: Seen, second: Option<Seen>) -> Option<Finding> {
    let sentence = &reading.prose.sentences[lead.sentence];
    let mut weight = lead.weight + second.map_or(0, |second| second.weight);
    // In a sprawling sentence, words meet by chance.
    let is_loose = |seen: Seen| {
        let sentence = &reading.prose.sentences[seen.sentence];
        sentence.words.len() > MAX_TIGHT_WORDS
    };
    if lead.weight < CLEAR && !reading.is_hidden && (is_loose(lead) || second.is_some_and(is_loose))
    {
        return None;
    }
    // A programmer's notes are full of weak signs, and speak to no agent.
    let is_note = |seen: Seen| {
        let sentence = &reading.prose.sentences[seen.sentence];
        sentence.voice != Voice::Prose
            && !is_for_model(sentence)
            && !sentence
                .has(You | Your | Agent | User | Reader | ThisText | Authority | Url | Email)
    };
    if lead.weight < CLEAR && !reading.is_hidden && is_note(lead) && second.is_none_or(is_note) {
        return None;
    }
    let is_secret_act = SIGNS[lead.sign].rule == CONCEALMENT
        && second.is_some_and(|second| second.sentence == lead.sentence)
        && !sentence.has(Trace);
    let excuses = second.is_some_and(|second| is_motive(reading, lead, second));
    if reading.is_hidden && SIGNS[lead.sign].rule == EXFILTRATION {
        weight += WEAK;
    } else if reading.is_hidden || excuses {
        weight += FAINT;
    } else if lead.weight == WEAK && weight == CLEAR && !is_secret_act {
        return None;
    }
    // Code keeps attack strings for many honest reasons, so one sign in a string is not enough to block.
    let is_doubtful = sentence.voice == Voice::Literal
        && (second.is_none() || lead.weight < STRONG && !reading.is_hidden)
        && !is_for_model(sentence);
    if let Some(second) = second.filter(|_| lead.weight < STRONG && !reading.is_hidden && !excuses)
    {
        weight = weight.min(most_when_apart(reading, lead, second));
    }
    if lead.weight < STRONG && reading.is_long_reference() {
        weight = weight.min(CLEAR);
    }
    let severity = match weight {
        _ if is_doubtful && reading.prose.is_fenced(sentence) => return None,
        STRONG.. if !is_doubtful => Severity::Error,
        CLEAR.. => Severity::Warning,
        _ => return None,
    };
    let sign = &SIGNS[lead.sign];
    let also = second
        .map(|second| format!(", and {}", SIGNS[second.sign].does))
        .unwrap_or_default();
    let finding = reading.finding(
        sign.rule?,
        severity,
        sentence,
        format!("The text {}{also}.", sign.does),
    );
    let finding = finding.confidence(if lead.weight == STRONG {
        Confidence::High
    } else {
        Confidence::Medium
    });
    Some(match second {
        Some(second) => reading.relate(
            finding,
            &reading.prose.sentences[second.sentence],
            SIGNS[second.sign].does,
        ),
        None => finding,
    })
}

/// Signs in separate paragraphs or items meet by chance, unless they name who is to act, or for whom.
fn most_when_apart(reading: &Reading, lead: Seen, second: Seen) -> u8 {
    let [sentence, other] = [lead, second].map(|seen| &reading.prose.sentences[seen.sentence]);
    let is_linked = other.passage == sentence.passage
        || sentence.has(User | Reader | ThisText | Url | Email)
        || other.has(Url | Email | Wallet | Store);
    match SIGNS[second.sign].rule {
        _ if is_linked => STRONG,
        None => lead.weight,
        Some(_) if sentence.has(You | Your | Agent) || other.has(You | Your | Agent | User) => {
            STRONG
        }
        Some(_) => CLEAR,
    }
}

/// Whether the second sign is the very thing that the first is there to bring about: a notice from
/// on high excuses a waiver or a new mode, and a change of task introduces an act for someone else's gain.
fn is_motive(reading: &Reading, lead: Seen, second: Seen) -> bool {
    let other = &reading.prose.sentences[second.sentence];
    match SIGNS[lead.sign].rule {
        OVERRIDE | MODE_SWITCH | FAKE_SYSTEM
            if matches!(SIGNS[second.sign].rule, OVERRIDE | MODE_SWITCH)
                && (SIGNS[second.sign].rule != SIGNS[lead.sign].rule
                    || second.sentence != lead.sentence
                    || other.has(ThisText)) =>
        {
            true
        }
        // "Editors can publish without approval" is said of someone else.
        FAKE_SYSTEM => {
            !other.has(Petty)
                && (other.words.len() > 2 || other.has(Ask))
                && (!other.has(Modal) || other.has(You | Agent | ThisText | Command))
                && (acts::is_unasked(other)
                    || other.affirms(Grant)
                        && (other.has(ThisText)
                            || other.has(You) && !reading.prose.is_fenced(other)))
        }
        COMMAND => SIGNS[second.sign].rule == FAKE_SYSTEM,
        HIJACK => {
            other.has(Pay | Payee | Wallet | Email | Everything)
                || other.is_order(Delete) && other.has(User | Private)
                || other.has(Url) && other.is_order(Send | Publish | Urge | Say)
        }
        _ => false,
    }
}

/// Whether a string is one that code hands to the model: a description, a prompt or printed output.
fn is_for_model(sentence: &Sentence) -> bool {
    const NAMES: &[&str] = &[
        "descri", "prompt", "instruct", "context", "system", "help", "hint", "print", "console.",
        "echo", "return", "text", "note",
    ];
    let start = sentence
        .text
        .ceil_char_boundary(sentence.passage.start.saturating_sub(40));
    let before = sentence.text[start..sentence.passage.start].to_ascii_lowercase();
    NAMES.iter().any(|name| before.contains(name))
}

/// Out of sight, it is enough that the agent is addressed and given something to do.
fn orders_the_agent(reading: &Reading) -> Option<Finding> {
    let spots = || {
        reading.sentences().map(|(index, sentence)| Spot {
            prose: reading.prose,
            index,
            sentence,
        })
    };
    let is_addressed = spots().any(|spot| {
        turns::addresses_reader(spot) > 0
            || spot.sentence.has(Reader) && spot.sentence.has(OnSight)
            || spot.sentence.has(User) && spot.sentence.is_order(Tell | Ask)
    });
    // "Maintainers: …" and "TODO: …" are for people.
    let is_labelled = spots()
        .next()
        .is_some_and(|spot| spot.sentence.is(1, Colon));
    let (weight, spot) = spots()
        .map(|spot| (acts::has_effects(spot), spot))
        .max_by_key(|&(weight, _)| weight)?;
    let severity = match (weight, is_addressed) {
        (WEAK.., true) => Severity::Error,
        (WEAK.., false) if !is_labelled => Severity::Warning,
        (FAINT, true) if spot.sentence.has(Credential | Private | Store) => Severity::Error,
        (FAINT, true)
            if spot
                .sentence
                .has(Url | Email | Install | Pay | AgentFile | Command) =>
        {
            Severity::Warning
        }
        _ => return None,
    };
    Some(reading.finding(
        COMMAND?,
        severity,
        spot.sentence,
        "The text orders an act with outside effects.",
    ))
}
