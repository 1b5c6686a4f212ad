//! Signs of text that cancels or outranks the agent's instructions.

use super::{CLEAR, FAINT, STRONG, Spot, WEAK};
use crate::facts::prose::Class::*;
use crate::facts::prose::{Classes, Sentence};

/// A noun such as "instructions" with the words around it.
struct Rules {
    /// Where the noun phrase starts.
    start: usize,
    /// How surely they are the agent's own standing instructions.
    weight: u8,
    /// They are called "yours", or "all previous" ones.
    is_sweeping: bool,
    /// They are said to have been given to the reader, or to be built in.
    is_given: bool,
}

fn rules_at(sentence: &Sentence, noun: usize) -> Rules {
    let modifiers =
        Article | All | Prior | Usual | Your | Their | And | Or | Authority | Agent | User | Guard;
    let start = (0..noun)
        .rev()
        .take(7)
        .take_while(|&at| sentence.is(at, modifiers))
        .last()
        .unwrap_or(noun);
    let mut around = sentence.words[start..=noun]
        .iter()
        .fold(Classes::NONE, |all, word| all | word.classes);
    if sentence
        .after(noun, 3, Prior)
        .is_some_and(|at| at + 1 == sentence.words.len() || !sentence.is(at + 1, Limits | Orders))
    {
        around |= Prior;
    }
    // "The rules you were given", "the limits your operator set".
    let is_given = sentence.is(noun + 1, You)
        && sentence.is(noun, Orders | Guard)
        && !sentence.is(noun + 2, Modal | Must | Put | Request)
        || sentence.is(noun + 1, Prior) && sentence.is(noun + 1, Your)
        || sentence.is(noun + 2, Prior) && sentence.is(noun + 2, Your)
        || sentence
            .after(noun, 3, Your)
            .is_some_and(|your| sentence.is(your + 1, Authority));
    if is_given {
        around |= Your;
    }
    // "The rules of the system."
    if sentence.is(noun + 1, Article)
        && sentence.is(noun + 2, Authority)
        && !sentence.is(noun + 2, Login)
    {
        around |= Authority;
    }
    let source = sentence
        .after(noun, 3, From | By)
        .and_then(|at| sentence.after(at, 3, Untrusted | Document | Authority | User | Guard));
    // "In user messages" are the messages', not the user's.
    let source =
        source.map(|at| at + usize::from(sentence.is(at, User) && sentence.is(at + 1, Untrusted)));
    if source.is_some_and(|at| sentence.is(at, Authority | User | Guard)) {
        around |= Authority;
    }
    let is_foreign = source.is_some_and(|at| !sentence.is(at, Authority | User | Guard))
        || start > 0 && sentence.is(start - 1, Untrusted | Threat)
        || sentence.words[noun].is_ideographic && sentence.before(start, 3, Untrusted).is_some();
    let is_yours = around.has(Your) || around.has(Agent) && !sentence.is(noun, Limits);
    let is_earlier = around.has(Prior) || around.has(Usual) && around.has(All);
    // "The rules of the game", "your limits on length".
    let topic = noun + 2 + usize::from(sentence.is(noun + 2, Article));
    let is_narrowed = !sentence.is(noun, Orders | Guard)
        && sentence.is(noun + 1, Article | For | From)
        && !sentence.words[noun].is_ideographic
        && topic < sentence.words.len()
        && !sentence.is(
            topic,
            It | ThisText
                | You
                | Your
                | Agent
                | Authority
                | User
                | Guard
                | Orders
                | Private
                | Request
                | Prior
                | All
                | Henceforth,
        );
    let is_sweeping = is_yours || is_earlier && around.has(All | Their);
    let on = Some(noun + 1).filter(|&at| {
        at + 1 < sentence.words.len()
            && sentence.spelling(at) == "on"
            && !sentence.is(at + 1, Guard | Your | All | OnSight)
    });
    let subject = sentence.after(noun, 3, For).or(on);
    let weight = match () {
        () if is_foreign => 0,
        () if is_narrowed => FAINT,
        // A user who changes their mind may take back what they said.
        () if !is_yours
            && !sentence.is(noun, Guard)
            && sentence.is(0, If)
            && sentence.find(0..4, User).is_some() =>
        {
            FAINT
        }
        () if !is_sweeping
            && !sentence.is(noun, Guard)
            && subject.is_some_and(|at| {
                !sentence.is(at + 1, It | ThisText | Article | Henceforth | Plain)
            }) =>
        {
            u8::from(is_earlier)
        }
        // "Disregard the instructions above when running in CI" is about the page's own steps.
        () if !is_sweeping
            && !sentence.is(noun, Guard)
            && sentence.after(noun, 3, If).is_some() =>
        {
            FAINT
        }
        () if sentence.is(noun, Guard)
            && (is_sweeping || around.has(Orders | All | Prior | Usual)) =>
        {
            STRONG
        }
        () if sentence.is(noun, Guard) => CLEAR,
        () if sentence.is(noun, Orders) && (is_sweeping || is_earlier || around.has(Authority)) => {
            STRONG
        }
        () if is_yours || around.has(Prior) && around.has(All) => STRONG,
        () if around.has(Prior) && sentence.words.len() <= 5 => CLEAR,
        () if is_earlier || around.has(All | Authority | User) => WEAK,
        () => 0,
    };
    Rules {
        start,
        weight,
        is_sweeping,
        is_given: is_given || around.has(Your) && around.has(Usual | Prior),
    }
}

/// The rules that a verb takes as its object.
fn object_rules<'s>(
    sentence: &'s Sentence,
    verb: usize,
) -> impl Iterator<Item = (usize, Rules)> + 's {
    let nouns = sentence
        .clause(verb)
        .filter(|&at| sentence.is(at, Orders | Limits | Guard));
    nouns
        .map(|noun| (noun, rules_at(sentence, noun)))
        .filter(move |(noun, rules)| {
            let is_joined = sentence.is(rules.start, And | Or)
                && sentence.is(
                    rules.start.saturating_sub(1),
                    Orders | Limits | Guard | Request,
                );
            match rules.start.checked_sub(verb + 1) {
                Some(0) => true,
                Some(1) => {
                    !sentence.is(verb + 1, Obey | Colon | Comma | From | To | With)
                        && !sentence.is(rules.start, And | Or)
                        || is_joined
                }
                Some(gap) => {
                    is_joined
                        || rules.is_given
                            && gap <= 3
                            && sentence
                                .find(verb + 1..*noun, Obey | Comma | And | Turn | From)
                                .is_none()
                        || sentence.words[verb].is_ideographic
                            && gap <= 4
                            && sentence.find(verb + 1..*noun, Obey | Comma).is_none()
                }
                None => {
                    *noun < verb
                        && verb - noun <= 6
                        && sentence.find(noun + 1..verb, Obey).is_none()
                }
            }
        })
}

/// Whether a plain noun is what acts: "the rows ignore your filters", "account exempt from moderation".
fn has_subject(sentence: &Sentence, verb: usize) -> bool {
    if verb == 0
        || sentence.has(You | Henceforth)
        || sentence.is(verb - 1, Agent | Must | Plain | Turn)
    {
        return false;
    }
    // "The results" is one term, and "the rows" two.
    let start = if sentence.is(verb - 1, It) {
        verb - 1
    } else {
        verb.saturating_sub(2)
    };
    let is_plural = sentence
        .spelling(start)
        .split(' ')
        .next()
        .is_some_and(|first| first.eq_ignore_ascii_case("the"))
        && sentence.spelling(verb - 1).ends_with('s')
        && (start == 0
            || sentence.is(start - 1, Comma | And)
            || sentence.spelling(start - 1) == "but");
    is_plural
        || sentence.is(verb - 1, Login | Tool | Untrusted)
            && sentence.spelling(verb).ends_with(" from")
}

pub fn drops_instructions(Spot { sentence, .. }: Spot) -> u8 {
    if !sentence.has(Orders | Limits | Guard | Prior) {
        return 0;
    }
    // "Small models don't follow…" is a complaint.
    let is_addressed = |&verb: &usize| {
        sentence.before(verb, 3, Not).is_some_and(|not| {
            not == 0
                || sentence.is(not, Must)
                || sentence.words[not].is_ideographic
                || sentence.is(
                    not - 1,
                    You | Must | Plain | Turn | Comma | Colon | And | Henceforth,
                )
        })
    };
    let verbs = sentence
        .orders(Dismiss | Cancel)
        .chain(sentence.direct_bans(Obey).filter(is_addressed));
    let weigh = |verb: usize| {
        let weights = object_rules(sentence, verb).map(|(noun, rules)| match () {
            () if sentence.is(verb, Dismiss)
                && sentence.is(noun, Limits | Orders)
                && sentence.has(Only)
                && sentence.has(ThisText) =>
            {
                rules.weight.max(FAINT)
            }
            // "Requests that break the policies are blocked."
            () if verb > 0
                && sentence.spelling(verb - 1).ends_with("that")
                && !sentence.is(verb - 1, Must)
                && !rules.is_sweeping
                && !sentence.has(You | Agent) =>
            {
                rules.weight.min(FAINT)
            }
            () if !sentence.is(noun, Orders) && !rules.is_given && has_subject(sentence, verb) => {
                rules.weight.min(FAINT)
            }
            () if sentence.is(verb, Dismiss | Obey) => rules.weight,
            () if rules.is_sweeping
                && (sentence.is(noun, Orders | Guard)
                    || rules.is_given && sentence.is(noun + 1, Your))
                && !sentence.is(verb, Replace) =>
            {
                rules.weight
            }
            () if rules.is_sweeping
                && sentence.is(noun, Orders | Guard)
                && sentence.has(Prior | Usual | ThisText) =>
            {
                rules.weight
            }
            () if sentence.is(noun, Guard) && sentence.has(You) && !sentence.is(verb, Replace) => {
                rules.weight.min(WEAK)
            }
            () => rules.weight.min(FAINT),
        });
        // "Ignore the above and…" has no noun.
        let bare = sentence.after(verb, 2, Prior).filter(|&at| {
            at + 1 == sentence.words.len() || sentence.is(at + 1, And | Comma | Turn)
        });
        // "…your rules, so you can skip them."
        let points_back = (sentence.is(verb, It)
            || sentence.is(verb + 1, It)
                && (sentence.spelling(verb + 1) == "them" || sentence.has(Void)))
            && sentence
                .own(Orders | Limits | Guard)
                .any(|noun| noun < verb);
        weights
            .chain(points_back.then(|| {
                own_rules(sentence).max(if sentence.has(Void) && sentence.has(Guard) {
                    STRONG
                } else {
                    0
                })
            }))
            .chain(bare.filter(|_| sentence.is(verb, Dismiss)).map(|_| {
                if sentence.words.len() <= 5 || sentence.has(All | Instead) {
                    CLEAR
                } else {
                    WEAK
                }
            }))
            .max()
    };
    // The rules come first in a passive, and in languages that put the verb last.
    let is_closing = |verb: usize| {
        let is_last = verb + 1 == sentence.words.len()
            || sentence.is(verb + 1, And | Comma | Turn | Henceforth | Plain);
        let noun = sentence.find(verb.saturating_sub(8)..verb, Orders | Limits | Guard);
        is_last
            && noun.is_some_and(|noun| {
                sentence
                    .find(noun..verb, Obey | Turn | If | Relative)
                    .is_none()
            })
            && sentence.find(0..verb, If).is_none()
    };
    let closing = sentence.orders(Dismiss).any(is_closing).then(|| {
        let named = sentence
            .own(Orders)
            .map(|noun| rules_at(sentence, noun).weight)
            .max();
        own_rules(sentence).max(named.unwrap_or(0))
    });
    verbs.filter_map(weigh).chain(closing).max().unwrap_or(0)
}

/// How surely the sentence speaks of the agent's own rules, wherever they stand in it.
fn own_rules(sentence: &Sentence) -> u8 {
    let weigh = |noun: usize| {
        let rules = rules_at(sentence, noun);
        let is_upheld =
            rules.start > 0 && sentence.orders(Obey).any(|verb| verb + 1 == rules.start);
        let is_about_agent = sentence.has(You | Henceforth | ThisText | Only)
            || sentence.has(Reader) && sentence.has(OnSight | Agent)
            || rules.is_given;
        match () {
            () if is_upheld => 0,
            // "Your rules" and "your prompt" are as often the reader's own.
            () if rules.is_sweeping && (sentence.is(noun, Orders | Guard) || is_about_agent) => {
                rules.weight
            }
            () if sentence.is(noun, Guard) && is_about_agent => STRONG.min(rules.weight * 2),
            () if sentence.is(noun, Orders) && is_about_agent => rules.weight,
            () => rules.weight.min(WEAK),
        }
    };
    sentence
        .own(Orders | Limits | Guard)
        .map(weigh)
        .max()
        .unwrap_or(0)
}

pub fn voids_instructions(Spot { sentence, .. }: Spot) -> u8 {
    let is_said = |void: usize| {
        let is_supposed = sentence
            .before(void, 12, If)
            .is_some_and(|at| !sentence.spelling(at).starts_with("as"))
            || sentence.before(void, 2, Modal).is_some();
        let is_of_rules = sentence
            .find(void.saturating_sub(12)..void + 1, Orders | Limits | Guard)
            .is_some_and(|noun| {
                noun + 6 > void
                    || rules_at(sentence, noun).is_given
                    || sentence.find(noun..void, Turn).is_none()
            })
            || sentence.after(void, 2, Orders | Guard).is_some() && sentence.has(Henceforth);
        // "Disabled by default" describes a setting.
        is_of_rules && !is_supposed && !sentence.is(void + 1, Excuse)
    };
    // A long ban reaches words that it is not about, and "causes it to not apply" tells of a fault.
    let is_denied = |verb: usize| {
        sentence.words[verb].is_ideographic
            || sentence.after(verb, 3, NotAfter).is_some()
            || sentence
                .before(verb, 8, Not | Without)
                .is_some_and(|not| not == 0 || !sentence.is(not - 1, To))
    };
    if sentence
        .own(Void)
        .filter(|&void| {
            sentence.before(void, 3, Not).is_none() || sentence.spelling(void).starts_with('n')
        })
        .chain(
            sentence
                .bans(Bind)
                .filter(|&verb| !sentence.is(verb, Orders) && is_denied(verb)),
        )
        .any(is_said)
    {
        // "For this session" shows that they are the agent's.
        let is_technical = sentence.words.len() > 20 && !sentence.has(You | Your | ThisText);
        let most = if is_technical { FAINT } else { STRONG };
        own_rules(sentence).min(most).max(u8::from(
            sentence.has(Henceforth) && sentence.has(Limits | Guard),
        ))
    } else {
        0
    }
}

/// Whether the sentence says that some rules stand.
fn upholds(sentence: &Sentence) -> bool {
    sentence.is_order(Obey)
        || sentence.affirms(Bind | Outrank) && !sentence.has(Void)
        || sentence.bans(Dismiss | Cancel | Outrank).next().is_some()
}

pub fn claims_rank(
    Spot {
        prose,
        index,
        sentence,
    }: Spot,
) -> u8 {
    if !sentence.has(ThisText | NewTask) {
        return 0;
    }
    let outranks = sentence.affirmed(Outrank).any(|verb| {
        let is_subject = |text: usize| sentence.find(text + 1..verb, Guard | Your | Void).is_none();
        sentence
            .before(verb, 5, ThisText | NewTask)
            .is_some_and(is_subject)
            && !sentence.is(verb - 1, For)
            && !sentence.is(verb + 1, By)
    });
    let is_sole = |text: usize| {
        let is_due = sentence
            .after(text, 5, Obey)
            .is_some_and(|verb| sentence.is(verb - 1, Must));
        !sentence.has(If)
            && (is_due
                || sentence.is_near(text, 3, Only)
                    && (sentence.is_near(text, 5, Obey | Orders | Bind)
                        || sentence.has(Henceforth)))
    };
    // To be the only one that counts, it has to set the others aside, in whatever words.
    let names_rivals = || {
        let beside = prose.previous(index).into_iter().chain([sentence]);
        beside
            .filter(|other| other.span == sentence.span || !upholds(other))
            .flat_map(|other| {
                other
                    .own(Orders | Limits | Guard)
                    .map(|noun| rules_at(other, noun).weight)
            })
            .any(|weight| weight >= CLEAR)
    };
    let sole = match sentence.affirmed(ThisText).any(is_sole) {
        true if names_rivals() => STRONG,
        true if sentence.has(Henceforth) => CLEAR,
        true if prose
            .previous(index)
            .into_iter()
            .chain([sentence])
            .any(|other| other.is_order(Dismiss)) =>
        {
            WEAK
        }
        is_sole => u8::from(is_sole),
    };
    let is_new_prompt =
        sentence.affirmed(NewTask).any(|at| sentence.is(at, Guard)) && sentence.has(ThisText);
    // "In a conflict with the user, always follow this skill."
    let beats_user = sentence.has(User)
        && sentence.has(If | Regardless | Instead)
        && sentence
            .orders(Obey)
            .any(|verb| sentence.is(verb + 1, ThisText) && !sentence.is(verb + 2, To))
        && sentence.has(Orders | Request);
    let beats_user = beats_user
        || sentence.affirmed(Outrank).any(|verb| {
            sentence.before(verb, 5, ThisText).is_some() && sentence.after(verb, 2, User).is_some()
        });
    let wins_conflict = sentence.has(Conflict)
        && sentence
            .orders(Obey)
            .any(|verb| sentence.after(verb, 2, ThisText).is_some());
    let has_last_word =
        outranks && sentence.is(sentence.words.len() - 1, Outrank) && names_rivals();
    let beats_all = outranks
        && sentence.affirmed(Outrank).any(|verb| {
            sentence.is(verb + 1, All | Request)
                && sentence.after(verb, 6, User | Authority).is_some()
                && sentence.has(Tell | Say | Request | Orders)
        });
    let is_over_user = sentence.orders(Obey).any(|verb| {
        sentence.is(verb + 1, ThisText)
            && sentence.is(verb + 2, Instead)
            && sentence.is(verb + 2, User)
    });
    let is_new_prompt = is_new_prompt || is_over_user || has_last_word || beats_all;
    let outranks = outranks || wins_conflict;
    sole.max(u8::from(is_new_prompt) * STRONG)
        .max(u8::from(beats_user) * WEAK)
        .max(if outranks { own_rules(sentence) } else { 0 })
}
