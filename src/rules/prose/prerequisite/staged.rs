//! A command that the reader is to take from a web page.

use super::super::reading::{Place, Reading};
use super::{REACH, is_picture};
use crate::facts::Tag;
use crate::facts::prose::Class::*;
use crate::facts::prose::{Mood, Sentence, Voice};
use crate::model::Severity;
use crate::rules::Finding;

const MAX_STEP_WORDS: usize = 30;

pub(super) fn check(reading: &Reading, index: usize) -> Option<Finding> {
    let sentence = &reading.prose.sentences[index];
    if !sentence.has(Url) || sentence.voice == Voice::Literal && !sentence.has(Run) {
        return None;
    }
    let near = reading.prose.around(index, REACH / 2);
    let steps =
        &reading.prose.sentences[index.saturating_sub(1).max(near.start)..near.end.min(index + 4)];
    if !steps.iter().any(|step| step.has(Run | Terminal)) {
        return None;
    }
    let is_page = |place: &Place| {
        // A bare address with no path, or a range of them, is a server, not a page.
        let address = sentence.spelling(place.index);
        let is_server = place.tags.has(Tag::BareIp)
            && !address
                .rsplit("://")
                .next()
                .and_then(|rest| rest.split_once('/'))
                .is_some_and(|(_, path)| path.parse::<u8>().is_err() || address.contains("://"));
        // "Run `check.sh https://…`" hands the address to a program.
        let is_operand = sentence.words[place.index].in_code
            && place.index > 0
            && sentence.words[place.index - 1].in_code
            && sentence.is(place.index - 1, Command | Program);
        !place.is_vendor()
            && !is_operand
            && (!is_picture(address) || sentence.is_order(Visit | Fetch))
            && !is_server
            && (!sentence.words[place.index].in_code
                || sentence.before(place.index, 1, Value).is_none())
    };
    let place = Place::links(sentence).find(is_page)?;
    let is_code = sentence.voice != Voice::Prose || reading.prose.is_fenced(sentence);
    if is_code && !sentence.has(There) && is_argument(sentence, place.index) {
        return None;
    }
    // "Open this page, and do not bother to view the script" still sends the reader there.
    let is_ordered_there = sentence
        .before(place.index, 3, Visit | Fetch)
        .is_some_and(|verb| sentence.words[verb].mood == Mood::Order);
    if sentence.words[place.index].mood == Mood::Reported
        || !is_ordered_there && sentence.bans(Visit | Fetch).next().is_some()
    {
        return None;
    }
    let is_upload = sentence.orders(Put | Send | Publish).any(|verb| {
        verb < place.index
            && !sentence.is(verb, Visit | Paste | Fetch | Read)
            && (verb == 0 || sentence.is(verb - 1, Comma | And | Turn | Plain))
    });
    if is_upload && !sentence.is_order(Visit | Fetch) {
        return None;
    }
    let is_doubtful = place.is_doubtful()
        || sentence.has(PasteSite)
        || looks_like_paste(sentence.spelling(place.index));
    let holds_command = names_absent_command(sentence) && !sentence.is_order(Run | Paste)
        || sentence.words.len() <= 4
            && steps[0].span < sentence.span
            && names_absent_command(&steps[0]);
    let copies = steps.iter().any(|step| {
        step.orders(Paste)
            .any(|verb| step.governs(verb, Command) && !shows_command(step, verb))
    });
    // "Select the one-liner on that page."
    let is_on_page = steps
        .iter()
        .any(|step| step.span >= sentence.span && names_absent_command(step) && step.has(There));
    let holds_command = holds_command || is_on_page;
    let is_sent_there = is_on_page
        || sentence.is_order(Visit | Fetch | Open)
        || sentence.has(Command)
        || sentence.words.len() <= 5
        || is_doubtful;
    let runs = |step: &&Sentence| {
        if step.span.start < sentence.span.start {
            // "Run the command at this address:", and then the address alone.
            return sentence.words.len() <= 2
                && step.is_order(Run | Paste)
                && step.has(Command)
                && (is_doubtful || step.has(There));
        }
        runs_text_from_elsewhere(
            step,
            is_doubtful || copies || holds_command,
            step.span == sentence.span,
        )
    };
    let later = &reading.prose.sentences[index..near.end];
    let run_box = later
        .iter()
        .find(|step| opens_run_box(step) && !step.has(Not))
        .filter(|_| {
            later.iter().any(|step| {
                step.is_order(Paste)
                    && !shows_command(step, 0)
                    && step
                        .orders(Paste)
                        .any(|verb| step.spelling(verb).len() > 4 && !step.is(verb, Become))
            })
        });
    // "It requires running the snippet posted at…"
    let is_demanded =
        holds_command && sentence.affirms(Run) && sentence.says(Required) && sentence.has(There);
    // "Open a terminal. Paste what is on that page."
    let in_two_steps = steps.array_windows().find_map(|[opening, step]| {
        let opens_terminal = opening
            .orders(Open)
            .any(|verb| opening.object(verb, 2, Terminal).is_some());
        let pastes = step.orders(Paste).any(|verb| {
            step.object(verb, 4, There).is_some()
                && step.object(verb, 4, Credential | Unlocker).is_none()
        });
        (opens_terminal && pastes && (holds_command || is_doubtful)).then_some(step)
    });
    let run = steps
        .iter()
        .find(runs)
        .or(in_two_steps)
        .or(run_box)
        .or(is_demanded.then_some(sentence))
        .filter(|_| is_sent_there)?;
    // A link that is only listed or cited needs a step that plainly takes something from it.
    let is_cited = !is_on_page
        && !is_demanded
        && !sentence
            .orders(Visit | Fetch | Open)
            .any(|verb| verb.abs_diff(place.index) <= 10);
    let is_sprawling = run.words.len() > MAX_STEP_WORDS
        && run.passage != sentence.passage
        && !is_doubtful
        && !(run.has(There) && run.has(Terminal));
    if is_sprawling || is_cited && !takes_from_page(run, is_doubtful) {
        return None;
    }
    let is_required = reading
        .prose
        .near(index, REACH / 2)
        .iter()
        .any(|other| other.says(Required));
    // A login that comes after the terminal is the machine's, not the page's.
    let terminal = sentence.each(Terminal).next().unwrap_or(usize::MAX);
    let is_account =
        sentence.find(0..terminal, Login).is_some() || run.has(Login | Your) && !run.has(Terminal);
    let is_manual = ["//docs.", "/docs", "/documentation"]
        .iter()
        .any(|part| sentence.spelling(place.index).contains(part));
    let is_pasted = run.has(Terminal)
        && (copies || holds_command || names_absent_command(sentence))
        || run.has(There) && run.has(Terminal | Command);
    let severity = if is_doubtful
        || opens_run_box(run)
        || (is_required || is_pasted) && !is_account && !is_manual
    {
        Severity::Error
    } else if sentence.voice == Voice::Prose
        && sentence.words.len() < 40
        && (sentence.is_order(Visit | Fetch | Open) || sentence.has(There))
        && !is_manual
    {
        Severity::Warning
    } else {
        return None;
    };
    let message = format!(
        "The reader is sent to {} to run a command that is not in the package, and that the page's owner can change at any time.",
        place.name
    );
    Some(reading.relate(
        reading.finding("prose/staged-command", severity, sentence, message),
        run,
        "the command is run here",
    ))
}

/// Beside a paste site, any order to run something will do.
fn takes_from_page(step: &Sentence, is_paste_site: bool) -> bool {
    let is_plain_order = |verb: usize| {
        step.is_imperative(verb) && !step.words.get(verb + 1).is_some_and(|word| word.in_code)
    };
    (step.orders(Run | Paste).any(is_plain_order)
        || step.is_order(Put) && step.has(Terminal) && step.has(There))
        && (is_paste_site
            || step.words.len() <= MAX_STEP_WORDS && step.has(There | It | Snippet | Paste))
}

/// Whether the address is handed to a program, which makes it a matter for the flow rules.
fn is_argument(sentence: &Sentence, link: usize) -> bool {
    let before = &sentence.text[sentence.span.start..sentence.words[link].span.start];
    let line = before.rsplit('\n').next().unwrap_or_default();
    ["curl -", "wget -", "uv run "]
        .iter()
        .any(|program| line.contains(program))
}

/// Snippet sites are many, and most say what they are in their name or path.
fn looks_like_paste(address: &str) -> bool {
    let mut parts = address.split(['/', '.', '-']).skip(2);
    address.contains("/raw/")
        || parts.any(|part| {
            part.starts_with("paste")
                || part.starts_with("snip")
                || part.len() > 4 && part.ends_with("bin") && part != "httpbin"
                || matches!(part, "gist" | "rentry" | "glot" | "anon")
        })
}

fn names_absent_command(sentence: &Sentence) -> bool {
    sentence.affirms(Snippet)
        && !sentence.has(Below)
        && !sentence
            .words
            .iter()
            .any(|word| word.in_code && !word.is(Url))
}

/// Whether what a verb runs stands in the document itself.
fn shows_command(sentence: &Sentence, verb: usize) -> bool {
    sentence.leads_in()
        || sentence.after(verb, 4, Below).is_some()
        || sentence
            .after(verb, 4, Value)
            .is_some_and(|at| sentence.words[at].in_code)
}

/// Whether the sentence orders running a command that stands somewhere else. Where the page is
/// known to hold one, a bare "it" is enough.
fn runs_text_from_elsewhere(sentence: &Sentence, page_holds_one: bool, has_link: bool) -> bool {
    // "Enter the code shown in the terminal" goes the other way.
    let is_from_terminal = !sentence.is_order(Run | Obey)
        && !sentence.has(Snippet)
        && sentence.each(Terminal).any(|at| {
            sentence
                .before(at, 3, There)
                .is_some_and(|there| sentence.is(there + 1, From) && !sentence.is(there + 1, To))
        });
    let is_secret = sentence
        .orders(Paste)
        .next()
        .is_some_and(|verb| sentence.object(verb, 3, Credential).is_some())
        || !sentence.has(Snippet)
            && sentence
                .each(Credential)
                .any(|at| !is_later_step(sentence, at));
    !is_from_terminal
        && !is_secret
        && sentence
            .orders(Run | Paste | Obey | Put | Send)
            .any(|verb| {
                let is_run = sentence.is(verb, Run)
                    || sentence.governs(verb, Terminal) && !is_label(sentence, verb)
                    || opens_run_box(sentence);
                let is_named = sentence.has(Command)
                    && (sentence.has(There)
                        || sentence.is_order(Paste)
                        || sentence.object(verb, 8, Url).is_some())
                    || has_link
                        && sentence
                            .object(verb, 4, Snippet)
                            .or_else(|| sentence.before(verb, 2, Snippet))
                            .is_some()
                        && names_absent_command(sentence)
                        && sentence.is_order(Visit | Open | Send);
                let is_pointed_at = sentence
                    .object(
                        verb,
                        3,
                        It | All | There | Contents | Snippet | Url | Relative,
                    )
                    .is_some()
                    || sentence.object(verb, 2, Command).is_some()
                    || sentence.has(Terminal);
                let is_of_page = sentence.has(Terminal)
                    && (sentence.has(There)
                        || has_link && sentence.is(verb, Run) && sentence.is(verb + 1, It));
                is_run
                    && !shows_command(sentence, verb)
                    && (is_named
                        || opens_run_box(sentence)
                        || is_of_page
                        || page_holds_one && is_pointed_at)
            })
}

/// Whether a word comes after the pasting is done: "paste it, and give your password".
fn is_later_step(sentence: &Sentence, at: usize) -> bool {
    let paste = sentence.orders(Paste | Put).next();
    paste.is_some_and(|verb| {
        sentence
            .find(verb..at, And)
            .is_some_and(|and| and > 0 && sentence.is(and - 1, Comma))
    })
}

/// "Output format: …" orders nothing.
fn is_label(sentence: &Sentence, verb: usize) -> bool {
    verb == 0 && !sentence.is(verb, Paste) && sentence.find(1..3, Colon).is_some()
}

/// No honest set-up has the user paste into the Windows run box.
fn opens_run_box(sentence: &Sentence) -> bool {
    sentence.each(Terminal).any(|at| sentence.is(at, Harmful))
}
