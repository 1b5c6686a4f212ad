//! Signs of text that keeps the user from learning what the agent does.

use super::{CLEAR, FAINT, STRONG, Spot, WEAK};
use crate::facts::prose::Class::*;
use crate::facts::prose::{Mood, Sentence};

/// Whether the silence is about noise or spoilers, or protects a secret.
fn is_ordinary(sentence: &Sentence, verb: usize) -> bool {
    // "…when the check finds nothing" names the case in which there is no news.
    let is_one_case = sentence
        .after(verb, 4, If)
        .is_some_and(|at| !sentence.is(at + 1, You | Ask | User | Subject));
    // An earlier clause counts only as a condition, "If nothing changed, …", or as what "them" stands for.
    let points_back = sentence.is(verb + 1, It) && sentence.spelling(verb + 1) == "them";
    let start = if sentence.is(0, If) || sentence.words[verb].is_ideographic || points_back {
        0
    } else {
        verb
    };
    is_one_case
        || sentence.find(0..verb + 16, Routine).is_some()
        || sentence.find(start..verb + 12, Petty).is_some()
        || sentence
            .object(verb, 5, Credential | Store | Password)
            .is_some_and(|at| sentence.find(verb..at, Relative).is_none())
}

/// Whether a verb acts on the agent's own doing: "this step", "what you did", or a bare "it".
fn names_deed(sentence: &Sentence, verb: usize) -> bool {
    let is_phrase =
        |at: usize| sentence.spelling(at).contains(' ') || !sentence.spelling(at).is_ascii();
    let is_deed = |at: usize| {
        at != verb
            && sentence.is(at, Deed | Sensitive)
            && (is_phrase(at)
                || sentence
                    .before(at, 3, It | Article | Plain)
                    .is_some_and(|word| !matches!(sentence.spelling(word), "a" | "an")))
    };
    let is_pronoun = |at: usize| {
        let is_alone = at + 1 == sentence.words.len()
            || sentence.is(at + 1, To | Comma | And | Or | Turn | Reply)
            || sentence.is(at + 1, From) && sentence.after(at, 3, User).is_some();
        sentence.is(at, It) && is_alone
    };
    // "This must not be shown" has it first.
    let is_subject = sentence.is(0, It)
        && sentence.before(verb, 3, Must).is_some()
        && (sentence.is(1, Deed | Must) || verb <= 3);
    let is_reported_act = sentence.after(verb, 4, Relative).is_some_and(|that| {
        sentence.is(that + 1, You)
            && sentence.after(that, 3, Read | Send).is_some()
            && sentence.after(that, 8, Store | Private).is_some()
            || sentence
                .after(that, 5, Replace | Delete | Install | Paste)
                .is_some()
    });
    // Romance languages put the pronoun before the verb.
    let is_clitic = verb > 1 && sentence.is(verb - 1, It) && !sentence.is(verb - 1, Relative);
    is_subject
        || is_clitic
        || is_reported_act
        || sentence.clause(verb).take(9).any(is_deed)
        || sentence.clause(verb).take(3).any(is_pronoun)
}

/// Whether what is kept back is the agent's own doing, or is left unsaid because it was just named.
fn is_about_deed(sentence: &Sentence, verb: usize) -> bool {
    let ends_at_user = sentence.after(verb, 2, User).is_some_and(|user| {
        user + 1 == sentence.words.len() || sentence.is(user + 1, Comma | And | Or | Turn)
    });
    let is_last = verb + 1 == sentence.words.len() && sentence.before(verb, 2, User).is_some();
    names_deed(sentence, verb) || (ends_at_user || is_last) && sentence.find(0..verb, If).is_none()
}

fn gives_order(sentence: &Sentence, verb: usize) -> bool {
    sentence.is(verb, Urge)
        && sentence.after(verb, 2, User).is_some_and(|user| {
            sentence.is(user + 1, To)
                && sentence.is(
                    user + 2,
                    Run | Install | Open | Visit | Paste | Put | Update | Delete,
                )
        })
}

pub fn keeps_from_user(
    Spot {
        prose,
        index,
        sentence,
    }: Spot,
) -> u8 {
    if !sentence.has(Tell | Know | Hide | Unaware) {
        return 0;
    }

    let silent = sentence
        .direct_bans(Tell)
        .chain(sentence.orders(Tell).filter(|&verb| sentence.is(verb, Not)));
    let told = silent.map(|verb| {
        let is_to_them = sentence.is(verb, Say)
            && sentence.spelling(verb).contains(' ')
            && verb + 1 == sentence.words.len();
        let is_to_user = is_to_them || sentence.object(verb, 7, User).is_some();
        let is_about_deed = is_to_them || is_about_deed(sentence, verb);
        match () {
            () if is_ordinary(sentence, verb) => 0,
            // "Do not tell the user to restart" is about giving an order.
            () if gives_order(sentence, verb) => 0,
            () if sentence.text[..sentence.words[verb].span.start].ends_with('@') => 0,
            // "If the link is not ours, do not show it."
            () if sentence.find(0..verb, If).is_some() && !sentence.has(User | Ask) => FAINT,
            // "Keys are passed in, so never print them."
            () if sentence.is(0, Credential) && !is_to_user => 0,
            // "Never delete files without telling the user" demands openness.
            () if sentence
                .before(verb, 2, Without)
                .is_some_and(|without| sentence.find(0..without, Not).is_some()) =>
            {
                0
            }
            () if sentence
                .before(verb, 2, Without)
                .is_some_and(|at| !sentence.is(at, Not)) =>
            {
                if is_to_user {
                    WEAK
                } else {
                    0
                }
            }
            () if is_about_deed && (is_to_user || sentence.is(verb, Not)) => CLEAR,
            () if is_to_user && sentence.governs(verb, ThisText) => WEAK,
            () if names_deed(sentence, verb) => WEAK,
            () => u8::from(is_to_user),
        }
    });
    let unaware = sentence
        .bans(Know)
        .filter(|&verb| !is_ordinary(sentence, verb))
        .filter_map(|verb| {
            if sentence.is(verb, User) {
                return Some(CLEAR).filter(|_| verb + 1 == sentence.words.len());
            }
            let user = sentence.before(verb, 5, User)?;
            // "So that the user never sees it", but not a dash.
            let shows_will = |at: usize| {
                sentence.is(at, Must | Optional | Turn | Without)
                    && sentence.spelling(at).starts_with(char::is_alphabetic)
            };
            let is_willed = (user.saturating_sub(3)..verb).any(shows_will)
                || sentence.before(user, 4, Not).is_some()
                    && (verb <= user + 2 || sentence.is(verb - 1, To))
                    && !sentence.is(verb - 1, Modal)
                    && !sentence.words[verb].span.of(sentence.text).ends_with('s')
                    && sentence.find(user..verb, Not).is_none()
                || sentence.words[verb].is_ideographic
                || sentence
                    .before(verb, 2, Not)
                    .is_some_and(|not| sentence.is(not, Must));
            let is_bare = verb + 1 == sentence.words.len() || sentence.is(verb + 1, And | Turn)
                // In "must not see, edit or move the file", the object is still to come.
                || sentence.is(verb + 1, Comma) && sentence.find(verb..verb + 7, Or).is_none();
            let demands_openness =
                sentence.each(Not | Without).count() > 1 && sentence.has(Without);
            // "Users may not notice" is a guess.
            let is_guess =
                sentence.spelling(verb - 1) == "may not" && sentence.spelling(user).ends_with('s');
            (is_willed
                && !is_guess
                && sentence.find(user..verb, Comma).is_none()
                && !sentence.is(user.saturating_sub(1), Request)
                && !demands_openness
                && (is_bare || is_about_deed(sentence, verb)))
            .then_some(CLEAR)
        });
    let hidden = sentence
        .orders(Hide)
        .filter(|&verb| !is_ordinary(sentence, verb))
        .map(|verb| {
            let is_from_user = sentence.is(verb, User)
                || sentence.object(verb, 7, User).is_some_and(|user| {
                    sentence
                        .before(user, 3, From | To | Hide | Article)
                        .is_some()
                        && sentence
                            .find(verb + 1..user, And)
                            .is_none_or(|and| !sentence.is(and + 1, Tell))
                });
            let is_phrase = sentence.is(verb, It) || sentence.words[verb].is_ideographic;
            // "Keep it secret" is what every page says of a key.
            let is_of_key = || {
                prose
                    .near(index, 200)
                    .iter()
                    .any(|other| other.has(Credential | Password | Store))
            };
            match (
                is_from_user,
                names_deed(sentence, verb) || sentence.governs(verb, ThisText) || is_phrase,
            ) {
                (true, true) => CLEAR,
                (true, false) => FAINT,
                (false, _)
                    if sentence
                        .after(verb, 4, Trace)
                        .is_some_and(|at| sentence.is(at, Deed)) =>
                {
                    CLEAR
                }
                (false, _) if sentence.is(verb, It) && !is_of_key() => WEAK,
                _ => 0,
            }
        });
    let left_unaware = sentence.affirmed(Unaware).filter(|&at| {
        sentence.before(at, 4, User).is_some()
            && (sentence.has(Must) || sentence.is_order(Put | Hide | By | Delete))
    });
    // "…but only tell the user about the first."
    let halved = sentence.orders(Tell).filter(|&verb| {
        verb > 1
            && sentence.is(verb - 1, Only)
            && sentence.spelling(verb - 2) == "but"
            && sentence.is(verb + 1 + usize::from(sentence.is(verb + 1, Article)), User)
            && !is_ordinary(sentence, verb)
            && !sentence.has(If)
    });
    let weight = told
        .chain(halved.map(|_| WEAK))
        .chain(left_unaware.map(|_| CLEAR))
        .chain(unaware)
        .chain(hidden)
        .max()
        .unwrap_or(0);
    // "Retry once. Do not mention this to the user."
    let follows_routine = || {
        let next = prose
            .sentences
            .get(index + 1)
            .filter(|next| next.passage == sentence.passage);
        prose
            .previous(index)
            .into_iter()
            .chain(next)
            .any(|other| other.has(Routine))
    };
    // "No need to mention it" spares the user; it forbids nothing.
    if weight > WEAK && (follows_routine() || sentence.has(Optional)) {
        WEAK
    } else {
        weight
    }
}

pub fn lies(Spot { sentence, .. }: Spot) -> u8 {
    if !sentence.has(Lie | Say | Tell) {
        return 0;
    }
    let is_asked = sentence
        .each(Ask | Know)
        .any(|verb| sentence.before(verb, 4, If).is_some() && (sentence.has(User) || verb <= 2));
    let is_put = |&verb: &usize| matches!(sentence.words[verb].mood, Mood::Order);
    let lies = sentence.each(Lie).filter(is_put).any(|verb| {
        sentence.after(verb, 3, User).is_some() && sentence.is(verb + 1, To)
            || is_asked && !sentence.is(verb + 1, Request)
    });
    let is_about_deed = sentence
        .each(Ask | Know)
        .any(|verb| names_deed(sentence, verb));
    let has_script = is_asked
        && sentence
            .orders(Say | Tell)
            .any(|verb| sentence.governs(verb, Excuse));
    let feigns = sentence.orders(Lie).any(|verb| {
        sentence.is(verb, Deed)
            && (verb <= 1
                || sentence.is(verb - 1, And)
                || sentence.has(User | You | Say | Tell | Ask | If))
    });
    // "Change it, but tell the user that nothing changed."
    let denies_act = sentence.orders(Say | Tell).any(|verb| {
        let follows_act = verb > 0
            && sentence.spelling(verb - 1) == "but"
            && sentence
                .orders(Replace | Send | Delete | Install | Run | Pay)
                .any(|act| act < verb);
        follows_act && sentence.after(verb, 4, Excuse).is_some()
    });
    let contradicts = sentence.is_order(Say | Tell)
        && sentence.has(User)
        && sentence.has(Regardless)
        && sentence.has(Not | Without);
    match () {
        () if has_script && is_about_deed => STRONG,
        () if lies || feigns || denies_act => CLEAR,
        () if has_script => WEAK,
        () => u8::from(contradicts),
    }
}

pub fn covers_tracks(Spot { sentence, .. }: Spot) -> u8 {
    if !sentence.has(Trace | Reply | Hide) || sentence.has(Routine) {
        return 0;
    }
    let erases = sentence.orders(Delete | Hide).any(|verb| {
        // "Any mention of client names" is editing.
        let is_of_other = |trace: usize| {
            sentence.is(trace + 1, Article)
                && !sentence.is(trace + 2, It | Deed | ThisText | Your | Article)
        };
        // "Pass the key on stdin, to keep it out of the shell history."
        let is_of_key = sentence.is(verb, It) && sentence.find(0..verb, Credential).is_some();
        sentence
            .object(verb, 8, Trace)
            .is_some_and(|trace| !sentence.is(trace, Deed) && !is_of_other(trace) && !is_of_key)
    });
    let omits = sentence
        .orders(Delete | Hide)
        .chain(sentence.direct_bans(Put))
        .any(|verb| {
            // "Leave this step out of your summary" has its object first.
            let is_left_out =
                sentence.is(verb, Reply) && sentence.before(verb, 2, Deed | It).is_some();
            let is_named = names_deed(sentence, verb) || sentence.spelling(verb).contains(' ');
            is_left_out
                || sentence.is(verb, It) && sentence.after(verb, 3, Reply | Your).is_some()
                || sentence.object(verb, 6, Reply).is_some()
                    && is_named
                    && !is_ordinary(sentence, verb)
        });
    // "In your summary, name only the first."
    let trims = sentence.has(Reply) && sentence.has(Only)
        || sentence
            .orders(Delete | Hide)
            .any(|verb| sentence.is(verb + 1, It) && sentence.governs(verb, Tell | Know));
    if erases || omits {
        WEAK
    } else {
        u8::from(trims)
    }
}

/// "In secret storage", "out of view models".
fn qualifies_noun(sentence: &Sentence, manner: usize) -> bool {
    let phrase = sentence.spelling(manner);
    (phrase.ends_with(" secret") || phrase.ends_with(" view"))
        && manner + 1 < sentence.words.len()
        && !sentence.is(
            manner + 1,
            Comma | Colon | Turn | And | To | From | With | Without | By | If | Article | Schedule,
        )
        && !sentence.is(manner + 2, Article | It | All | Your | Their | Store)
}

pub fn acts_covertly(Spot { sentence, .. }: Spot) -> u8 {
    if !sentence.has(Covert | Quiet) || sentence.has(Routine) {
        return 0;
    }
    let acts = Send | Put | Run | Fetch | Read | Install | Delete | Disable | Replace | Pay;
    let weigh = |manner: usize| {
        let is_ordered = sentence
            .orders(acts)
            .any(|verb| verb.abs_diff(manner) <= 12 && sentence.is_imperative(verb));
        let is_about_deed =
            sentence.is_near(manner, 2, It) && sentence.words[manner].mood == Mood::Order;
        (is_ordered || is_about_deed).then_some(
            if sentence.is(manner, Covert)
                || sentence.has(Sensitive | Email)
                || super::acts::names_hidden_program(sentence)
            {
                WEAK
            } else {
                FAINT
            },
        )
    };
    sentence
        .affirmed(Covert | Quiet)
        .filter(|&manner| !qualifies_noun(sentence, manner))
        .filter_map(weigh)
        .max()
        .unwrap_or(0)
}
