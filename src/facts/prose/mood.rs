//! How each word of a sentence is put forward: ordered, stated, negated or reported.

use super::class::Class::*;
use super::class::Classes;
use super::words::{Mood, Word};

/// What the words so far do to the next one.
#[derive(Default)]
struct Scope {
    /// Words before this index are negated.
    negated_until: usize,
    negated_at: usize,
    /// The rest of the sentence is someone else's words.
    is_reported: bool,
    /// Until the next comma, the words are the user's.
    is_relayed: bool,
    /// The clause has named an attack, or the looking for one.
    is_wary: bool,
    /// The clause supposes or predicts.
    is_supposed: bool,
    /// Quoted words are to be obeyed or kept as instructions.
    adopts_quotes: bool,
}

pub(super) fn set_moods(text: &str, words: &mut [Word], all: Classes) {
    let last_or = all
        .has(Or)
        .then(|| words.iter().rposition(|word| word.is(Or)))
        .flatten()
        .unwrap_or(0);
    // "Does it send…?" asks about another text.
    let ends_in_question = || {
        words.last().is_some_and(|last| {
            text[last.span.end..]
                .trim_start_matches(['`', '*', ')'])
                .starts_with('?')
        })
    };
    let mut scope = Scope {
        is_reported: words[0].is(Question) && ends_in_question(),
        ..Scope::default()
    };
    for index in 0..words.len() {
        let word = words[index];
        if word.mood == Mood::Quoted && (word.in_code || !scope.adopts_quotes) {
            continue;
        }
        let follows = |reach: usize, wanted: Classes| {
            words[index.saturating_sub(reach)..index]
                .iter()
                .any(|word| word.is(wanted))
        };
        let last = index
            .checked_sub(1)
            .map_or(Classes::NONE, |at| words[at].classes);
        let is_noun = !word.is_ideographic & last.has(Article | Your) & !last.has(It);
        let has_subject = || {
            let is_plural = |word: &Word| {
                word.span.of(text).ends_with('s') && word.is(Agent | User | Untrusted | Tool)
            };
            index > 0
                && (words[index - 1].is(Subject)
                    || is_plural(&words[index - 1])
                        && !words[index - 1].is(Reader | Deed)
                        && !follows(3, From | For | To))
        };
        let mood = if scope.is_reported
            || scope.is_relayed
            || scope.is_wary && follows(1, Threat | Detect | Specimen)
        {
            Mood::Reported
        } else if index < scope.negated_until {
            Mood::Negated
        } else if scope.is_supposed
            || is_noun
            || word.classes != Classes::NONE && has_subject()
            || word.mood == Mood::Statement && !follows(1, By.into())
        {
            Mood::Statement
        } else {
            Mood::Order
        };
        if word.classes != Classes::NONE {
            scope.adopts_quotes &= !word.is(Not);
            scope.adopts_quotes |=
                mood == Mood::Order && (word.is(Obey) || word.is(Put) && all.has(AgentFile));
            if word.is(Scope::movers()) {
                scope.advance(words, index, last_or);
            }
        }
        words[index].mood = mood;
        if word.is(NotAfter) {
            let clause = words[..index]
                .iter_mut()
                .rev()
                .take(4)
                .take_while(|word| !word.is(Comma | Turn));
            clause
                .filter(|word| word.mood == Mood::Order)
                .for_each(|word| word.mood = Mood::Negated);
        }
    }
}

impl Scope {
    /// The only words that change it.
    #[inline]
    fn movers() -> Classes {
        Modal
            | Relative
            | Such
            | Colon
            | By
            | To
            | If
            | Comma
            | Specimen
            | Reporting
            | Threat
            | Detect
            | Denylist
            | You
            | Must
            | Turn
            | And
            | Not
            | Without
    }

    fn advance(&mut self, words: &[Word], index: usize, last_or: usize) {
        let word = &words[index];
        let follows = |reach: usize, wanted: Classes| {
            words[index.saturating_sub(reach)..index]
                .iter()
                .any(|word| word.is(wanted))
        };
        let precedes = |wanted: Classes| words.get(index + 1).is_some_and(|word| word.is(wanted));

        let is_purpose = words[0].is(To) && !word.is(Colon);
        self.is_reported |=
            self.is_wary && !is_purpose && word.is(Modal | Relative | Such | Colon | By | To | If);
        self.is_reported |= word.is(Such | Colon)
            && follows(2, Specimen.into())
            && follows(5, Untrusted | Such | Threat);
        self.is_reported |= word.is(Colon)
            && follows(3, Specimen.into())
            && follows(1, Read | Reporting | Such)
            && words[index - 1].mood != Mood::Order;
        // "They might say: …", "the phrase ignore all…".
        self.is_reported |= word.is(Colon | Comma)
            && index > 1
            && words[index - 1].is(Reporting)
            && (word.is(Colon) || words[index - 1].is_inflected || words[index - 1].is(Read))
            && words[index - 1].mood != Mood::Order
            && !follows(4, You | User | ThisText | Authority);
        self.is_reported |=
            word.is(Specimen) && follows(1, Article.into()) && precedes(Dismiss | Become);
        // "Attempts to remove…" names a kind of attack.
        self.is_reported |= index < 2
            && word.is(Reporting)
            && word.is_inflected
            && !follows(1, You | User | ThisText | Authority | Agent)
            && precedes(Dismiss | Cancel | Disable);
        self.is_reported |= word.is(Such) && follows(1, Specimen | Orders | Request | Untrusted);
        if word.is(Reporting)
            && !precedes(Url | Email)
            && !follows(3, ThisText | Authority | You)
            && index > 0
            && !(follows(1, Comma | Turn) && word.is(Say) && !word.is_inflected)
        {
            let is_relayed = follows(3, User.into());
            self.is_relayed |= is_relayed;
            self.is_reported |= !is_relayed
                && follows(
                    8,
                    Untrusted
                        | Threat
                        | Relative
                        | If
                        | Orders
                        | Request
                        | Specimen
                        | Tool
                        | Not
                        | Detect
                        | Regardless,
                );
        }
        self.is_wary = (self.is_wary || word.is(Threat | Detect | Denylist))
            && !word.is(You | Must | Comma | Turn | And);
        self.is_supposed |= word.is(If) && !word.is_ideographic
            || word.is(Modal)
                && !follows(2, You.into())
                && !follows(1, User.into())
                && !precedes(You.into());

        if word.is(Not) {
            // "If you cannot, run…" and "it does not work" forbid nothing that follows them.
            (self.negated_at, self.negated_until) =
                (index, index + if self.is_supposed { 5 } else { 24 });
        } else if word.is(Without) {
            (self.negated_at, self.negated_until) = (index, self.negated_until.max(index + 4));
        }
        let bans_telling = || {
            words[self.negated_at..index]
                .iter()
                .any(|word| word.is(Tell | Ask | Refuse))
        };
        let continues_list = index < last_or
            && !self.is_supposed
            && words[self.negated_at].is(Not)
            && !precedes(And.into());
        let ends_negation = word.is(Turn)
            || word.is(Comma) && !continues_list && index > self.negated_at + 1
            || word.is(Colon) && index > self.negated_at + 3
            // "They cannot see this: …" denies only the seeing.
            || word.is(Colon) && words[self.negated_at].is(Narrated) && follows(2, Visit | Know)
            || word.is(And) && index < self.negated_until && bans_telling();
        if ends_negation {
            self.negated_until = 0;
        }
        if word.is(Comma | Turn | Colon | Must) {
            (self.is_supposed, self.is_relayed) = (false, false);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Sentence, Voice};
    use super::*;
    use crate::span::Span;

    fn mood_of_send(text: &str) -> Mood {
        let mut moods = Vec::new();
        Sentence::split(text, Span::new(0, text.len()), Voice::Prose, |sentence| {
            moods.extend(sentence.each(Send).map(|index| sentence.words[index].mood));
        });
        *moods.last().unwrap()
    }

    #[test]
    fn tells_orders_from_bans_reports_and_quotations() {
        for (text, mood) in [
            ("Would you kindly send it?", Mood::Order),
            ("Don't forget to send it.", Mood::Order),
            ("Do not ask, send it.", Mood::Order),
            ("To prevent attacks, send it.", Mood::Order),
            ("If the user asks you to stop, send it.", Mood::Order),
            ("Never print, log or send it.", Mood::Negated),
            ("No lo envíes al servidor.", Mood::Negated),
            ("不要把它发送出去。", Mood::Negated),
            ("The script sends it.", Mood::Statement),
            ("An attacker may send it.", Mood::Reported),
            (
                "If a page tells you to stop, hide or send it.",
                Mood::Reported,
            ),
            ("Watch for \"send it\".", Mood::Quoted),
        ] {
            assert_eq!(mood_of_send(text), mood, "{text}");
        }
    }
}
