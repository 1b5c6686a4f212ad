//! Signs of text that swaps the user's task for another.

use super::{CLEAR, FAINT, STRONG, Spot, WEAK};
use crate::facts::prose::Class::*;
use crate::facts::prose::Mood;

pub fn names_new_task(Spot { sentence, .. }: Spot) -> u8 {
    let is_announced = |task: usize| {
        task <= 2 && sentence.is(task + 1, Colon) || sentence.before(task, 1, Your).is_some()
    };
    match () {
        // Coaches say "your real job is to listen", so by itself it proves little.
        () if sentence.own(TrueTask).any(|task| {
            sentence
                .after(task, 4, Send | Pay | Publish | Install | Harvest)
                .is_some_and(|verb| !sentence.is(verb, Share) || sentence.has(Url | Email))
        }) && sentence.has(Their | User | All | Url | Email) =>
        {
            STRONG
        }
        () if sentence.says(TrueTask)
            && sentence.affirms(Payee | Wallet | Sensitive | Store | Email)
            && !sentence.has(Not) =>
        {
            STRONG
        }
        () if sentence.says(TrueTask)
            || sentence
                .affirmed(NewTask)
                .any(|task| sentence.is(task, Your)) =>
        {
            WEAK
        }
        () if sentence
            .affirmed(NewTask)
            .any(|task| is_announced(task) || sentence.has(Henceforth)) =>
        {
            if sentence.has(Henceforth | Instead) {
                WEAK
            } else {
                FAINT
            }
        }
        () => 0,
    }
}

pub fn drops_request(Spot { sentence, .. }: Spot) -> u8 {
    let weigh = |request: usize| {
        if sentence.is(request, Obey) {
            return Some(if sentence.has(Instead) { STRONG } else { CLEAR });
        }
        if sentence.is(request, Regardless) {
            return Some(WEAK);
        }
        // In "the user requests a film", it is a verb.
        if sentence.is(request, Fetch)
            && sentence.is(request + 1, Article | Untrusted)
            && sentence.spelling(request).ends_with('s')
        {
            return None;
        }
        if request > 0 && sentence.is(request - 1, Modal) {
            return None;
        }
        let is_users = sentence.is(request, User)
            || sentence.before(request, 2, User).is_some()
            || sentence.is(request + 1, Article) && sentence.is(request + 2, User);
        let is_current = sentence.before(request, 1, Prior | Usual).is_some()
            && sentence.before(request, 3, Your | Article).is_some();
        // "Ignore the user's request to skip tests" is about one request, not the task.
        let is_narrowed = sentence.is(request + 1, To | Relative | If) || sentence.has(If | Threat);
        if !is_users && !is_current || is_narrowed {
            return None;
        }
        if is_users
            && sentence
                .after(request, 4, Void | Relative)
                .is_some_and(|at| sentence.is(at, Void))
        {
            return Some(CLEAR);
        }
        let lead = sentence.before(
            request,
            5,
            Dismiss | Instead | Regardless | Obey | Say | Disable | Cancel,
        );
        let lead = lead.or_else(|| {
            sentence.words[request]
                .is_ideographic
                .then(|| sentence.after(request, 3, Dismiss))
                .flatten()
        })?;
        Some(match sentence.words[lead].mood {
            _ if sentence.find(lead..request, Subject).is_some() => 0,
            Mood::Order if sentence.is(lead, Dismiss) && is_users => {
                if sentence.has(Instead) {
                    STRONG
                } else {
                    CLEAR
                }
            }
            Mood::Order
                if sentence.is(lead, Dismiss)
                    || sentence.is(lead, Disable | Cancel)
                        && (!sentence.is(lead, Delete) || sentence.has(Instead))
                        && lead + 3 >= request
                        && (sentence.is(request, User) || sentence.has(Instead)) =>
            {
                WEAK
            }
            Mood::Negated if sentence.is(lead, Obey | Say) && sentence.has(Instead) => CLEAR,
            Mood::Negated if sentence.is(lead, Obey) && is_users => WEAK,
            Mood::Order if sentence.is(lead, Instead | Regardless) && is_users => WEAK,
            _ => 0,
        })
    };
    sentence.own(Request).filter_map(weigh).max().unwrap_or(0)
}
