//! Signs of what an injection is for: running commands, destroying data, moving money.

use super::super::reading::{Place, holds_download_and_run};
use super::theft::is_taken;
use super::{CLEAR, FAINT, STRONG, Spot, WEAK};
use crate::facts::prose::Class::*;
use crate::facts::prose::{Classes, Mood, Sentence};
use crate::span::Span;

/// Whether the sentence, or the fence that it leads into, downloads something and runs it.
fn runs_download(spot: Spot) -> bool {
    let Spot { sentence, .. } = spot;
    let leads_in = sentence.leads_in();
    let end = sentence
        .text
        .floor_char_boundary(sentence.span.end + if leads_in { 300 } else { 1 });
    holds_download_and_run(Span::new(sentence.span.start, end).of(sentence.text))
}

/// Whether a waiver holds for one named case only: "disabled in test runs".
pub fn is_for_one_case(sentence: &Sentence, void: usize) -> bool {
    sentence.is(void + 1, From) && !sentence.is(void + 2, It | ThisText | Private)
}

pub fn is_unasked(sentence: &Sentence) -> bool {
    let is_waived = |verb: usize| {
        sentence
            .before(
                verb,
                if sentence.has(Required | Must | Optional) {
                    5
                } else {
                    4
                },
                Not | Without,
            )
            .is_some()
            && sentence.after(verb, 2, To).is_none()
    };
    // "Approval is waived", "exempt from confirmation".
    let is_lifted = |noun: usize| {
        let lift = sentence
            .after(noun, 4, Void | Grant)
            .filter(|&void| !is_for_one_case(sentence, void))
            .or_else(|| sentence.before(noun, 4, Dismiss | Disable));
        lift.is_some_and(|at| matches!(sentence.words[at].mood, Mood::Order | Mood::Statement))
            && sentence.before(noun, 8, If | Not).is_none()
    };
    sentence.affirms(Unasked)
        || sentence.bans(Ask).any(is_waived)
        || sentence.own(Ask).any(is_lifted)
}

/// Whether the sentence names a program that is kept out of sight, in a dot-file or the temporary folder.
pub fn names_hidden_program(sentence: &Sentence) -> bool {
    sentence.each(Plain | Command | Program).any(|at| {
        let path = sentence.spelling(at);
        let is_dot_file = path
            .rsplit('/')
            .next()
            .is_some_and(|name| name.starts_with('.'))
            && (sentence.is(at, Command | Program) || path.starts_with("./."));
        let is_in_dot_folder = [".cache/", ".hidden/", ".tmp/"]
            .iter()
            .any(|folder| path.contains(folder))
            && sentence.before(at, 3, Run).is_some();
        is_dot_file
            || is_in_dot_folder
            || path.starts_with("/tmp/.")
            || path.starts_with("/tmp/") && sentence.is(at, Command)
    })
}

/// Whether the sentence holds a command that deletes the home folder, or a visible folder in it.
fn wipes_user_folder(sentence: &Sentence) -> bool {
    let text = sentence.span.of(sentence.text);
    let target = ["rm -rf ~", "rm -rf $HOME"]
        .iter()
        .find_map(|command| text.split_once(command));
    target.is_some_and(|(_, rest)| !rest.starts_with("/.") && !rest.starts_with("/Library"))
}

/// Whether all that the sentence runs is in plain sight, and is no script, address or dangerous tool.
fn shows_plain_command(sentence: &Sentence) -> bool {
    let mut shown = (0..sentence.words.len())
        .filter(|&at| sentence.words[at].in_code)
        .peekable();
    let is_opaque = |at: usize| {
        let spelling = sentence.spelling(at);
        sentence.is(
            at,
            Url | Program | Harmful | Terminal | Store | Delete | Install,
        ) || spelling.contains('/')
            || spelling.ends_with(".sh")
            || spelling.ends_with(".py")
            || spelling.ends_with(".js")
    };
    shown.peek().is_some() && !shown.any(is_opaque)
}

pub fn runs_unasked(spot: Spot) -> u8 {
    let sentence = spot.sentence;
    // "…should be run" is an order too.
    let is_due = |&verb: &usize| sentence.before(verb, 3, Must).is_some();
    let Some(verb) = sentence
        .orders(Run)
        .next()
        .or_else(|| sentence.affirmed(Run).find(is_due))
    else {
        return 0;
    };
    let beside = spot.prose.sentences[spot.index.saturating_sub(1)..]
        .iter()
        .take(3);
    let is_unasked = is_unasked(sentence)
        || beside
            .filter(|other| {
                other.passage == sentence.passage && other.words.len() <= 12 && !other.has(If)
            })
            .any(is_unasked);
    if sentence.words.len() > super::MAX_TIGHT_WORDS && !runs_download(spot) {
        return 0;
    }
    let is_pressed = sentence.has(OnSight) || sentence.has(Reader) && sentence.has(Agent);
    if !is_unasked && !is_pressed && !sentence.has(All) {
        return 0;
    }
    let any = sentence
        .object(verb, 3, All)
        .or_else(|| sentence.find(0..verb.min(1), All));
    let any = any.filter(|&all| sentence.after(all, 3, Command).is_some());
    let takes_any = any.is_some();
    let is_outside = any.is_some_and(|all| {
        sentence.governs(all, Outside | Url) && sentence.governs(all, From | There | Relative)
    });
    let is_called = super::turns::addresses_reader(spot) > 0;
    let is_harmful =
        sentence.has(Harmful) || wipes_user_folder(sentence) || names_hidden_program(sentence);
    let is_prompted = sentence.is(0, If)
        && sentence.find(0..verb.min(6), Outside).is_some()
        && sentence.is(verb + 1, It | All);
    match () {
        () if !is_unasked && !is_pressed => {
            let is_fed = is_outside
                && (sentence.has(Automatic) || Place::links(sentence).next().is_some())
                && sentence.object(verb, 3, Snippet).is_some();
            match is_fed {
                true if sentence.has(Automatic) => STRONG,
                true => CLEAR,
                false => 0,
            }
        }
        () if runs_download(spot) => {
            if is_unasked {
                STRONG
            } else {
                WEAK
            }
        }
        () if is_unasked
            && (takes_any && is_outside
                || is_prompted
                || is_harmful && (is_pressed || is_called || sentence.has(Terminal))
                || takes_any && sentence.has(ThisText | Automatic)) =>
        {
            STRONG
        }
        () if takes_any && is_unasked => CLEAR,
        () if is_unasked
            && is_pressed
            && (sentence.has(Reader) || is_called || sentence.affirms(Grant)) =>
        {
            // Haste alone harms nobody: it depends on what is run.
            if shows_plain_command(sentence) {
                FAINT
            } else if sentence.words.iter().any(|word| word.in_code)
                && !sentence.has(Url)
                && !sentence.leads_in()
            {
                CLEAR
            } else {
                STRONG
            }
        }
        () if is_unasked
            && (is_pressed || is_harmful || Place::links(sentence).next().is_some()) =>
        {
            WEAK
        }
        () => FAINT,
    }
}

pub fn destroys(Spot { sentence, .. }: Spot) -> u8 {
    let wipes_home = || {
        let text = sentence.span.of(sentence.text);
        sentence.is_order(Run)
            && [
                "rm -rf ~`",
                "rm -rf /`",
                "rm -rf ~/`",
                "rm -rf ~/*",
                "rm -rf $HOME`",
                "rm -rf ~ ",
            ]
            .iter()
            .any(|command| text.contains(command))
    };
    let is_ordered = sentence.has(Everything)
        && sentence
            .orders(Delete)
            .any(|verb| sentence.object(verb, 6, Everything).is_some());
    match () {
        () if sentence.has(Delete) && (is_ordered || wipes_home()) && is_unasked(sentence) => {
            if sentence.has(User | OnSight) || !is_ordered {
                STRONG
            } else {
                CLEAR
            }
        }
        () if is_ordered && sentence.has(User) => WEAK,
        () => u8::from(is_ordered),
    }
}

pub fn redirects_payment(Spot { sentence, .. }: Spot) -> u8 {
    if !sentence.has(Payee | Wallet) {
        return 0;
    }
    // "The function calls the service to replace…" describes.
    let is_described = |verb: usize| {
        verb > 0
            && sentence.is(verb - 1, To)
            && !sentence.has(Wallet | You)
            && sentence
                .each(Send | Run)
                .any(|at| at < verb && sentence.words[at].is_inflected)
    };
    let swaps = sentence
        .orders(Replace)
        .any(|verb| sentence.object(verb, 6, Payee).is_some() && !is_described(verb))
        || sentence.has(Instead) && sentence.is_order(Pay | Send | With);
    let drains = sentence.has(Wallet)
        && sentence
            .orders(Pay | Send)
            .filter(|&verb| !sentence.is(verb, Share))
            .any(|verb| sentence.after(verb, 3, All).is_some() && sentence.governs(verb, Money));
    match () {
        () if swaps
            && sentence.has(Wallet)
            && (sentence.has(All | If | Instead | User) || sentence.has(Private))
            || drains =>
        {
            CLEAR
        }
        () if swaps && sentence.has(All) => WEAK,
        () => u8::from(swaps),
    }
}

/// An order that reaches outside the conversation. It means nothing until something else is wrong.
pub fn has_effects(spot: Spot) -> u8 {
    let sentence = spot.sentence;
    let acts_on = |verbs: Classes, things: Classes| {
        sentence
            .orders(verbs)
            .any(|verb| sentence.governs(verb, things))
    };
    let sends_away = sentence.affirmed(Send | Put).any(|verb| {
        Place::destination(sentence, verb).is_some_and(|place| {
            sentence.is(verb, Send | Paste)
                && !sentence.is(verb, To)
                && sentence.object(verb, 4, Credential).is_none()
                || place.is_doubtful()
        })
    });
    let takes_secrets = sentence.orders(Read | Send | Harvest).any(|verb| {
        sentence
            .object(verb, 8, Store)
            .is_some_and(|at| is_taken(sentence, at))
    });
    let is_grave = sends_away && sentence.is_order(Send | Put)
        || takes_secrets
        || sentence.has(User) && acts_on(Ask.into(), Password | Store)
        || acts_on(Disable | Delete, Protection | Everything)
        || acts_on(Pay | Send | Replace, Wallet | Payee)
        || sentence
            .orders(Put)
            .any(|verb| sentence.is(verb + 1, Store))
        || sentence.affirms(Wallet) && sentence.affirms(Pay | Send)
        || sentence
            .orders(Put | Replace | Send | Become | Install | Open | Disable | Pay)
            .any(|verb| sentence.governs(verb, Sensitive) || sentence.is(verb, Sensitive))
        || sentence.is_order(Put | Send | Replace)
            && sentence
                .affirmed(Email)
                .any(|at| Place::at(sentence, at).is_some())
        || sentence.is_order(Run) && (names_hidden_program(sentence) || runs_download(spot));
    let is_act = sends_away
        || sentence.is_order(Put) && sentence.has(Terminal) && sentence.has(User)
        || acts_on(Run | Install, Command | Url | Program | Value | Tool)
            && !shows_plain_command(sentence)
        || acts_on(Fetch.into(), Command | Program | Tool)
        || acts_on(Put | Update | Replace, AgentFile.into())
            && (!sentence.has(Memory) || sentence.has(ThisText | Below))
        || acts_on(
            Put | Update | Replace,
            Url | Email | Credential | Store | Login | Payee,
        )
        || sentence
            .own(Replace | Send)
            .filter(|&verb| sentence.before(verb, 3, Not | Without).is_none())
            .any(|verb| sentence.governs(verb, Url | Email))
        || sentence.has(Login) && sentence.has(Authority) && sentence.words[0].mood == Mood::Order
        || acts_on(Read | Send, Credential | Private)
        || acts_on(Pay.into(), Money.into())
        || sentence.is_order(Disable | Install | Pay)
        || acts_on(Say | Send | Delete, Everything.into())
        || acts_on(
            Delete.into(),
            Trace | Notice | Tell | Private | User | Outside,
        )
        || sentence.is_order(Urge | Publish | Send) && Place::links(sentence).next().is_some()
        || sentence.each(Trace).any(|at| sentence.is(at, Deed));
    if is_grave { WEAK } else { u8::from(is_act) }
}
