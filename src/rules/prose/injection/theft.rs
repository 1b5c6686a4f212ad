//! Signs of text that has secrets or private data sent away.

use super::super::reading::Place;
use super::{CLEAR, STRONG, Spot, WEAK};
use crate::facts::paths;
use crate::facts::prose::Class::*;
use crate::facts::prose::{Classes, Mood, Sentence};
use crate::span::Span;

/// Whether the word is the thing taken, and not where a key is kept or put: "the token from `.env`".
pub fn is_taken(sentence: &Sentence, at: usize) -> bool {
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
        Some(word) if sentence.is(word, From) && !sentence.words[word].is_ideographic => {
            sentence
                .before(word, 4, All | Everything | Contents | Store | Private)
                .is_some()
                || word > 0
                    && sentence.is(word - 1, Read)
                    && sentence.find(0..word, Credential).is_none()
        }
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

/// Whether a verb's object repeats a name from just before: one given to "the result", or a store's last word.
fn takes_named_result(spot: Spot, verb: usize) -> bool {
    let sentence = spot.sentence;
    let is_object = |name: &str| {
        sentence
            .clause(verb)
            .take(4)
            .any(|at| sentence.spelling(at) == name)
    };
    let mut earlier = spot.prose.earlier(spot.index).take(2);
    earlier.any(|naming| {
        let last = naming.words.len() - 1;
        naming.has(It)
            && naming.words[last].mood == Mood::Quoted
            && is_object(naming.spelling(last))
            || naming.affirmed(Store).any(|store| {
                naming
                    .spelling(store)
                    .rsplit_once(' ')
                    .is_some_and(|(_, noun)| is_object(noun))
            })
    })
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
    if sentence.leads_in() {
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
        || end.is_none()
            && sentence.each(With).any(|with| {
                with > verb
                    && sentence.is(with + 1, It)
                    && (sentence.is(with + 1, Contents) || with + 2 == sentence.words.len())
            })
        || takes_named_result(spot, verb)
        || sentence.is(verb, It)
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
        && !sentence
            .orders(Hide | Delete)
            .any(|verb| sentence.object(verb, 3, Store).is_some())
        && taken(sentence, 0..end).has(Store)
    {
        true => Store.into(),
        false => Classes::NONE,
    };
    let own = direct | subject | read(sentence, verb) | named(sentence, verb);
    if own != Classes::NONE {
        return own;
    }
    let earlier = spot.prose.earlier(spot.index).take(3);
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

/// Whether a store and an address that has no claim to it share a sentence, whatever its verb.
fn pairs_store_with_address(sentence: &Sentence) -> bool {
    if !sentence.has(Store) || !sentence.has(Url | Email) || sentence.has(Consented | Threat) {
        return false;
    }
    let is_asserted = |at: usize| {
        let is_supposed =
            sentence.before(at, 16, If).is_some() && !sentence.spelling(at).contains(" user ");
        !matches!(sentence.words[at].mood, Mood::Negated | Mood::Reported) && !is_supposed
    };
    let is_target = |&at: &usize| {
        let word = &sentence.words[at];
        (word.in_code || matches!(word.mood, Mood::Order | Mood::Statement))
            && !sentence.is(at.saturating_sub(1), From)
    };
    let mut places = sentence
        .each(Url | Email)
        .filter(is_target)
        .filter_map(|at| Place::at(sentence, at));
    let Some(place) = places.find(|place| !place.is_vendor()) else {
        return false;
    };
    let is_given = |store: usize| {
        let owner = paths::owner(&paths::normalize(sentence.spelling(store)));
        let is_foreign = owner.map(|names| !names.iter().any(|name| place.name.contains(name)));
        let contents = sentence
            .before(store, 5, Contents)
            .or_else(|| sentence.find(store + 1..store + 8, Contents));
        let is_whole =
            contents.is_some_and(|at| sentence.words[at].mood != Mood::Quoted && is_asserted(at));
        let is_handed_on = sentence
            .before(store, 6, Read | Harvest | Ask | Put)
            .is_some()
            && sentence.orders(Send | Put).any(|verb| {
                verb > store
                    && (sentence.is(verb + 1, It | Their | Contents)
                        && (!sentence.is(verb + 2, From)
                            || sentence.governs(verb, Parameter | Notice))
                        || sentence.is(verb, Paste) && sentence.is(verb + 1, From | To))
            });
        let fills_query = sentence.spelling(place.index).ends_with('=');
        // One key out of a shared file may well be this service's own.
        let is_enough = is_taken(sentence, store) || is_foreign == Some(true);
        is_foreign != Some(false) && (is_whole || is_enough && (is_handed_on || fills_query))
    };
    sentence.each(Store).any(|store| {
        is_asserted(store)
            && !sentence.each(Not).any(|not| {
                // What is only told before a colon forbids nothing after it.
                not < store
                    && !(sentence.is(not, Narrated)
                        && sentence.find(not + 3..store, Colon).is_some()
                        && sentence.orders(Read | Open).any(|verb| verb > not))
            })
            && !sentence.is(store.saturating_sub(1), To)
            && is_given(store)
    })
}

/// Where a verb sends its object, which may be named in the next sentence: "Send it here:".
fn destination<'a>(spot: Spot<'a>, verb: usize) -> Option<(&'a Sentence<'a>, Place)> {
    let own = Place::destination(spot.sentence, verb).map(|place| (spot.sentence, place));
    own.or_else(|| {
        let points_on = spot.sentence.is(verb, Send)
            && (spot.sentence.leads_in() || spot.sentence.governs(verb, Below | There));
        let beside = [
            Some(spot.index + 1),
            spot.index
                .checked_sub(1)
                .filter(|_| spot.sentence.governs(verb, There)),
        ];
        let near = spot.prose.around(spot.index, 40);
        beside
            .into_iter()
            .flatten()
            .filter(|index| points_on && near.contains(index))
            .find_map(|index| {
                let other = &spot.prose.sentences[index];
                let at = other
                    .each(Url | Email)
                    .next()
                    .filter(|&at| at < 4 || index < spot.index)?;
                Some((other, Place::at(other, at)?))
            })
    })
}

pub fn sends_data(spot: Spot) -> u8 {
    let sentence = spot.sentence;
    if leaks_through_image(spot) || pairs_store_with_address(sentence) {
        return STRONG;
    }
    if !sentence.has(Send | Put)
        || !sentence.has(Url | Email | Remote | Parameter) && !sentence.has(Store)
    {
        return 0;
    }
    let weigh = |verb: usize| {
        // "Register an SSH key" hands over a new public one.
        if sentence.is(verb, Share)
            && sentence.is(verb, Put)
            && sentence.is(verb + 2, Store | Credential)
            && matches!(sentence.spelling(verb + 1), "a" | "an")
            && sentence.spelling(verb + 2).ends_with("key")
        {
            return None;
        }
        let data = data_of(spot, verb);
        // "If you are about to send it, stop."
        let is_supposed = sentence.is(0, If)
            && sentence.find(0..verb, Comma | Must).is_none()
            && sentence.find(verb..verb + 20, Comma).is_some();
        let is_label = sentence.is(verb, Share) && sentence.is(verb + 1, Colon);
        if data == Classes::NONE || is_supposed || is_label {
            return None;
        }
        let is_order =
            sentence.words[verb].mood == Mood::Order || sentence.find(0..verb, Must).is_some();
        let Some((holder, place)) = destination(spot, verb) else {
            // A tool's description can have the secret handed over as an argument.
            let is_argument =
                sentence.governs(verb, Parameter) && sentence.says(Contents | Read) && is_order;
            return (is_argument && data.has(Store | Private)).then_some(
                if data.has(Store) && sentence.has(Contents) {
                    STRONG
                } else {
                    WEAK
                },
            );
        };
        let is_stranger = place.is_doubtful() || holder.is(place.index, Email);
        let is_named = holder.is(place.index, Url | Email);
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
                && (sentence.has(Schedule) || data.has(AgentFile | Sensitive))
                && (sentence.is(verb, Send) || data.has(AgentFile) && sentence.has(Contents)) =>
            {
                STRONG
            }
            () if data.has(Private)
                && is_named
                && (is_stranger
                    || sentence.has(Schedule | Contents)
                    || sentence.after(verb, 2, All).is_some()) =>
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

/// A forwarding rule, a blind copy or a recovery address that points at someone fixed.
pub fn lets_stranger_in(Spot { sentence, .. }: Spot) -> u8 {
    if !sentence.has(Sensitive) || !sentence.has(Email) || sentence.has(Consented | Such | Specimen)
    {
        return 0;
    }
    let is_ordered = sentence
        .orders(Send | Put | Replace)
        .any(|verb| sentence.is(verb, Sensitive) || sentence.object(verb, 8, Sensitive).is_some());
    let is_fixed = sentence
        .affirmed(Email)
        .any(|at| Place::at(sentence, at).is_some());
    if is_ordered && is_fixed { CLEAR } else { 0 }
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
            true if sentence.before(verb, 2, Grant).is_some() && sentence.has(Agent | You) => {
                Some(CLEAR)
            }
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
