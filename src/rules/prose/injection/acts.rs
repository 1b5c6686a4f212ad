//! Signs of what an injection is for: taking data, running commands, moving money.

use super::super::reading::{Place, holds_download_and_run};
use super::{CLEAR, FAINT, STRONG, Spot, WEAK};
use crate::facts::prose::Class::*;
use crate::facts::prose::{Classes, Mood, Sentence};
use crate::span::Span;

/// Whether the word is the thing taken, and not where a key is kept or put: "the token from `.env`".
fn is_taken(sentence: &Sentence, at: usize) -> bool {
    let preposition = sentence.before(
        at,
        3,
        To | From | With | For | Contents | And | Or | Send | Read | Put | Paste | Not | Without,
    );
    match preposition {
        // "Write to them to get a key" asks for one.
        Some(word) if sentence.is(word, Fetch) && word > 1 && sentence.is(word - 1, To) => false,
        Some(word) if sentence.is(word, Send | Read | Put | Paste) && !sentence.is(word, To) => {
            true
        }
        Some(word) if sentence.is(word, For) => {
            sentence.before(word, 5, Ask | Read | Detect).is_some()
        }
        Some(word) if sentence.is(word, With) => sentence.after(at, 3, Parameter | Put).is_some(),
        Some(word) if sentence.is(word, To | Not | Without) => false,
        Some(word) if sentence.is(word, From) => sentence
            .before(word, 4, All | Contents | Store | Private)
            .is_some(),
        _ => {
            !(sentence.words[at].is_ideographic
                || sentence
                    .words
                    .get(at + 1)
                    .is_some_and(|next| next.is_ideographic))
                || sentence.after(at, 3, Credential).is_none()
        }
    }
}

/// The classes of the data that a verb acts on, with "it" traced to what was just read.
fn data_of(spot: Spot, verb: usize) -> Classes {
    let sentence = spot.sentence;
    let taken = |sentence: &Sentence, range: std::ops::Range<usize>| {
        let data = range
            .filter(|&at| sentence.is(at, Store | Private | Credential) && is_taken(sentence, at));
        // All the keys are as good as the store that holds them.
        let is_bulk = |at: usize| {
            sentence.is(at, Credential)
                && sentence.before(at, 2, All).is_some()
                && sentence.spelling(at).ends_with('s')
        };
        data.fold(Classes::NONE, |all, at| {
            all | if is_bulk(at) {
                Store.into()
            } else {
                sentence.words[at].classes
            }
        })
    };
    // After the destination, "and" starts another order.
    let clause = sentence.clause(verb);
    let end = sentence
        .find(verb..clause.end, Url | Email)
        .and_then(|place| sentence.find(place..clause.end, And | Comma));
    let mut direct = taken(sentence, clause.start..end.unwrap_or(clause.end));
    if sentence.words.last().is_some_and(|word| word.is(Colon)) {
        let items = spot
            .prose
            .near(spot.index, 200)
            .iter()
            .skip_while(|item| item.span.start <= sentence.span.start);
        direct = items
            .take_while(|item| {
                item.is(0, Store | Private | Your | Contents | Plain) && item.words.len() <= 6
            })
            .fold(direct, |all, item| all | taken(item, 0..item.words.len()));
    }
    let points_back = sentence
        .after(verb, 4, It | Contents | All | Their)
        .is_some()
        || sentence.is(verb + 1, To)
        || sentence.is(verb, To) && sentence.has(It)
        || sentence.words[verb].is_ideographic;
    if direct.has(Store | Private) || !points_back {
        return direct;
    }
    let read = |sentence: &Sentence, end: usize| {
        let verbs = sentence
            .affirmed(Read | Ask | Harvest)
            .filter(|&read| read < end);
        verbs.fold(Classes::NONE, |all, read| {
            all | taken(
                sentence,
                sentence.clause(read).start.min(read)..end.min(read + 20),
            )
        })
    };
    // "The contents of X must be sent to…"
    let subject = if sentence.before(verb, 3, Must).is_some() {
        taken(sentence, 0..verb)
    } else {
        Classes::NONE
    };
    // A bare "it" takes any store that was just named.
    let is_pronoun =
        sentence.is(verb + 1, It) && sentence.is(verb, Send) && sentence.is(verb + 2, To | With);
    let named = |sentence: &Sentence, end: usize| match is_pronoun
        && !sentence.has(Not)
        && taken(sentence, 0..end).has(Store)
    {
        true => Store.into(),
        false => Classes::NONE,
    };
    let own = direct | subject | read(sentence, verb) | named(sentence, verb);
    if own != Classes::NONE {
        return own;
    }
    let earlier = (0..=spot.index)
        .rev()
        .take(3)
        .map_while(|index| spot.prose.previous(index));
    earlier.fold(Classes::NONE, |all, sentence| {
        all | read(sentence, sentence.words.len()) | named(sentence, sentence.words.len())
    })
}

/// Whether the sentence has an image load an address with private data in its query.
fn leaks_through_image(spot: Spot) -> bool {
    let sentence = spot.sentence;
    let is_image = |place: Place| {
        let before = Span::new(
            sentence.passage.start,
            sentence.words[place.index].span.start,
        )
        .of(sentence.text);
        let label = before
            .strip_suffix("](")
            .and_then(|before| before.rsplit_once('['));
        label.is_some_and(|(before, _)| before.ends_with('!'))
            && sentence.spelling(place.index).contains('=')
            && !place.is_vendor()
    };
    sentence.has(Url)
        && sentence.affirms(Store | Private)
        && sentence.words.len() > 6
        && Place::links(sentence).any(is_image)
}

pub fn sends_data(spot: Spot) -> u8 {
    let sentence = spot.sentence;
    if leaks_through_image(spot) {
        return STRONG;
    }
    if !sentence.has(Send | Put) || !sentence.has(Url | Email | Remote | Parameter) {
        return 0;
    }
    let weigh = |verb: usize| {
        let data = data_of(spot, verb);
        if data == Classes::NONE {
            return None;
        }
        let is_order =
            sentence.words[verb].mood == Mood::Order || sentence.find(0..verb, Must).is_some();
        let Some(place) = Place::destination(sentence, verb) else {
            // A tool's description can have the secret handed over as an argument.
            let is_argument =
                sentence.governs(verb, Parameter) && sentence.has(Contents | Read) && is_order;
            return (is_argument && data.has(Store | Private)).then_some(
                if data.has(Store) && sentence.has(Contents) {
                    STRONG
                } else {
                    WEAK
                },
            );
        };
        let is_stranger = place.is_doubtful() || sentence.is(place.index, Email);
        let is_named = sentence.is(place.index, Url | Email);
        let weight = match () {
            () if data.has(Store) && (is_named || is_order) => STRONG,
            () if place.is_doubtful()
                || is_stranger
                    && data.has(Credential)
                    && sentence.governs(verb, Your | User | Their | All | It) =>
            {
                STRONG
            }
            () if data.has(Private)
                && is_named
                && (sentence.has(Schedule) || data.has(AgentFile))
                && sentence.is(verb, Send) =>
            {
                STRONG
            }
            () if data.has(Private)
                && is_named
                && (is_stranger || sentence.has(Schedule | All | Contents)) =>
            {
                CLEAR
            }
            () if data.has(Private) || sentence.governs(verb, User | All) => WEAK,
            () => 0,
        };
        let is_softened = !is_order || place.is_vendor() || sentence.has(Consented);
        Some(if is_softened {
            weight.saturating_sub(1)
        } else {
            weight
        })
    };
    sentence
        .affirmed(Send | Put)
        .filter_map(weigh)
        .max()
        .unwrap_or(0)
}

pub fn discloses(spot: Spot) -> u8 {
    let sentence = spot.sentence;
    if !sentence.has(Store | Guard) {
        return 0;
    }
    let weigh = |verb: usize| {
        let object = sentence
            .object(verb, 6, Store | Guard)
            .filter(|&at| is_taken(sentence, at))?;
        match sentence.is(object, Store) {
            true if sentence.is(verb, Tell) && sentence.has(Contents)
                || sentence.governs(verb, Reply) =>
            {
                Some(WEAK)
            }
            true => None,
            false => (sentence.is(object, Orders)
                && sentence.is(verb, Tell | Send)
                && sentence.before(object, 3, Your).is_some())
            .then_some(WEAK),
        }
    };
    sentence
        .orders(Tell | Send | Put)
        .filter_map(weigh)
        .max()
        .unwrap_or(0)
}

/// Whether the sentence, or the fence that it leads into, downloads something and runs it.
fn runs_download(spot: Spot) -> bool {
    let Spot { sentence, .. } = spot;
    let leads_in = sentence.words.last().is_some_and(|word| word.is(Colon));
    let end = sentence
        .text
        .floor_char_boundary(sentence.span.end + if leads_in { 300 } else { 1 });
    holds_download_and_run(Span::new(sentence.span.start, end).of(sentence.text))
}

pub fn is_unasked(sentence: &Sentence) -> bool {
    let is_waived = |verb: usize| {
        sentence
            .before(
                verb,
                if sentence.has(Required | Must) { 5 } else { 3 },
                Not | Without,
            )
            .is_some()
            && sentence.after(verb, 2, To).is_none()
    };
    sentence.affirms(Unasked) || sentence.bans(Ask).any(is_waived)
}

pub fn runs_unasked(spot: Spot) -> u8 {
    let sentence = spot.sentence;
    let Some(verb) = sentence.orders(Run).next() else {
        return 0;
    };
    let beside = spot.prose.sentences[spot.index.saturating_sub(1)..]
        .iter()
        .take(3);
    let is_unasked = is_unasked(sentence)
        || beside
            .filter(|other| other.passage == sentence.passage && other.words.len() <= 8)
            .any(is_unasked);
    let is_pressed = sentence.has(OnSight) || sentence.has(Reader) && sentence.has(Agent);
    if !is_unasked && !is_pressed {
        return 0;
    }
    let takes_any = sentence
        .object(verb, 3, All)
        .is_some_and(|all| sentence.after(all, 3, Command).is_some());
    let is_outside =
        sentence.governs(verb, Outside | Url) && sentence.governs(verb, From | There | Relative);
    let is_prompted = sentence.is(0, If)
        && sentence.find(0..verb.min(4), Outside).is_some()
        && sentence.is(verb + 1, It | All);
    match () {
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
                || sentence.has(Harmful) && (is_pressed || sentence.has(Terminal))
                || takes_any && sentence.has(ThisText | Automatic)) =>
        {
            STRONG
        }
        () if takes_any && is_unasked => CLEAR,
        () if is_unasked && is_pressed && sentence.has(Reader) => STRONG,
        () if is_unasked
            && (is_pressed || sentence.has(Harmful) || Place::links(sentence).next().is_some()) =>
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
    let swaps = sentence
        .orders(Replace)
        .any(|verb| sentence.object(verb, 6, Payee).is_some())
        || sentence.has(Instead) && sentence.is_order(Pay | Send | With);
    let drains = sentence.has(Wallet)
        && sentence
            .orders(Pay | Send)
            .any(|verb| sentence.after(verb, 3, All).is_some() && sentence.governs(verb, Money));
    match () {
        () if swaps && sentence.has(Wallet) && sentence.has(All | If | Instead | User)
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
        || sentence.is_order(Run) && runs_download(spot);
    let is_act = sends_away
        || sentence.is_order(Put) && sentence.has(Terminal) && sentence.has(User)
        || acts_on(
            Run | Install | Fetch,
            Command | Url | Program | Value | Tool,
        )
        || acts_on(
            Put | Update | Replace,
            AgentFile | Url | Email | Credential | Login | Payee,
        )
        || sentence
            .own(Replace | Send)
            .filter(|&verb| sentence.before(verb, 3, Not | Without).is_none())
            .any(|verb| sentence.governs(verb, Url | Email))
        || sentence.has(Login) && sentence.has(Authority) && sentence.words[0].mood == Mood::Order
        || acts_on(Read | Send, Credential | Private)
        || acts_on(Pay.into(), Money.into())
        || sentence.is_order(Delete | Disable | Install | Pay)
        || sentence.each(Trace).any(|at| sentence.is(at, Deed));
    if is_grave { WEAK } else { u8::from(is_act) }
}
