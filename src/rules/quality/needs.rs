//! Environment variables and programs that a skill's code needs and its `requires` omits.
//!
//! A requirement hides the whole skill where it is unmet. So only what most of the skill's scripts
//! cannot run without is a warning; the need of one script among many is advice.

use std::collections::{BTreeMap, HashSet};

use super::references::Reference;
use super::{is_among, is_aside, is_own, line_after, weight};
use crate::facts::{Action, Fact, Setting, Tag, paths};
use crate::host::skill::Skill;
use crate::package::Language;
use crate::rules::plugin::quoted;
use crate::rules::{Context, Finding};

const MAX_NAMES_SHOWN: usize = 6;

/// On every system that the host runs on, or brought by the host; and the managers of packages.
const STANDARD_PROGRAMS: &str = "apt apt-get arch awk base32 base64 basename bash bc brew bzip2 cal cat chgrp \
    chmod chown cksum clawdbot clawdhub clawhub clear cmd cmp column comm cp crontab curl cut date dd \
    defaults df diff dirname dnf du egrep env expand expr false fgrep file find fmt fold free getopt \
    getopts git grep groups gunzip gzip head hexdump hostname iconv id install join kill killall \
    launchctl less ln logger ls lsof md5 md5sum mkdir mkfifo mktemp moltbot more mv nice nl node nohup \
    nproc npm npx od open openclaw openssl osascript pacman paste pbcopy pbpaste perl pgrep ping pip \
    pip3 pkill plutil powershell printenv ps pwd python python3 readlink realpath rev rm rmdir say \
    security sed seq setsid sh sha1sum sha256sum shasum shuf sleep sort split ssh stat strings stty su \
    sudo sw_vers sync sysctl systemctl tac tail tar tee time timeout top touch tput tr true tty uname \
    uniq unzip uptime uuidgen vi watch wc where which who whoami xargs xdg-open xxd yes yum zip zsh";
/// The host's own tools, which skills write in shell fences as if they were programs.
const HOST_TOOLS: &str = "browser canvas cron gateway message nodes process";
/// A guide with more lines than this for each mention of a script is of use without its scripts.
const LINES_PER_MENTION: usize = 150;
/// Set by the system, the host or a CI service.
const GIVEN_VARIABLES: &str = "CI EDITOR HOSTNAME LANG LOGNAME PATH PWD TERM TZ USER USERNAME";
const HOST_PREFIXES: [&str; 5] = ["OPENCLAW_", "CLAWDBOT_", "MOLTBOT_", "CLAUDE_", "XDG_"];
/// In a document, a variable made only of these stands for "your key".
const BLANK_WORDS: &str =
    "ACCESS API APIKEY AUTH BEARER CLIENT JWT KEY MY PASS PASSWORD REFRESH SECRET TOKEN YOUR";

struct Need<'a> {
    first: &'a Fact,
    scripts: HashSet<&'a str>,
    /// How often the skill file's own commands show it.
    commands: usize,
}

struct Usage<'a> {
    cx: &'a Context<'a>,
    skill: &'a Skill,
    /// The scripts that the skill file sends the agent to, set-up aside.
    named: HashSet<&'a str>,
    is_guide: bool,
    /// A name that stands anywhere in the frontmatter is declared, or else reported as misplaced.
    /// The programs that the skill says it ships are here too.
    declared: HashSet<&'a str>,
}

pub(super) fn check(cx: &Context, skill: &Skill, references: &[Reference]) {
    let metadata = skill.metadata.as_ref();
    if skill.frontmatter.problem.is_some() || metadata.is_some_and(|own| own.always == Some(true)) {
        return;
    }
    let names: HashSet<_> = references.iter().map(Reference::name).collect();
    let scripts = cx.package.files.iter().filter(|file| {
        file.language.is_script()
            && names.contains(file.name())
            && is_working_code(skill, &file.path)
    });
    let (named, own_names): (HashSet<_>, HashSet<_>) = scripts
        .map(|file| (file.path.as_str(), file.name()))
        .unzip();
    let mentions = references
        .iter()
        .filter(|reference| own_names.contains(reference.name()));
    let is_guide = mentions.count() * LINES_PER_MENTION < skill.text().lines().count();
    let fields = skill.frontmatter.fields.iter();
    let own_programs = references
        .iter()
        .filter(|reference| reference.is_program())
        .map(Reference::name);
    let declared = fields
        .filter(|field| !matches!(&*field.key, "name" | "description"))
        .flat_map(|field| field.span.of(skill.text()).split(|c| !is_name_part(c)));
    let usage = Usage {
        cx,
        skill,
        named,
        is_guide,
        declared: declared.chain(own_programs).collect(),
    };
    usage.variables();
    usage.programs();
}

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '-'
}

fn is_working_code(skill: &Skill, path: &str) -> bool {
    let below = match skill.folder.as_str() {
        "" => Some(path),
        folder => path
            .strip_prefix(folder)
            .and_then(|rest| rest.strip_prefix('/')),
    };
    below.is_some_and(|below| {
        let name = below.rsplit('/').next().unwrap_or_default();
        !is_aside(below)
            && !["install", "setup", "build"]
                .iter()
                .any(|word| name.contains(word))
    })
}

impl<'a> Usage<'a> {
    /// What the facts of one kind name, less what any code of the skill shows it can do without.
    fn needs(&self, action: Action) -> BTreeMap<&'a str, Need<'a>> {
        let (mut needs, mut spared) = (BTreeMap::new(), HashSet::new());
        // What `uv run` starts comes from the project's own environment.
        let managed = self
            .cx
            .facts
            .with(action)
            .filter(|fact| fact.target == "uv");
        let managed: HashSet<_> = managed.map(|fact| (&fact.file.path, fact.span)).collect();
        for fact in self.cx.facts.with(action) {
            let name = fact.target.as_str();
            let is_managed = name != "uv" && managed.contains(&(&fact.file.path, fact.span));
            if action == Action::Run && (is_managed || is_misread(fact)) {
                continue;
            }
            let is_command = fact.file.path == self.skill.path
                && !fact.tags.has(Tag::Sample)
                && !fact.tags.has(Tag::Guessed);
            let is_script = fact.setting == Setting::Script
                && fact.file.language.is_script()
                && is_own(&fact.file)
                && is_working_code(self.skill, &fact.file.path);
            if !is_command && !is_script || self.declared.contains(name) {
                continue;
            }
            if fact.optional {
                spared.extend(is_script.then_some(name));
                continue;
            }
            let need = needs.entry(name).or_insert_with(|| Need {
                first: fact,
                scripts: HashSet::new(),
                commands: 0,
            });
            if is_script && need.scripts.is_empty() {
                need.first = fact;
            }
            need.scripts.extend(is_script.then_some(&*fact.file.path));
            need.commands += usize::from(is_command);
        }
        needs.retain(|name, _| !spared.contains(name));
        needs
    }

    fn is_central(&self, need: &Need) -> bool {
        let needing = need.scripts.intersection(&self.named).count();
        needing * 2 > self.named.len() && !self.is_guide
    }

    fn variables(&self) {
        let mut needs = self.needs(Action::Env);
        needs.retain(|name, need| {
            let is_name = name
                .bytes()
                .all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
            let is_given = is_among(GIVEN_VARIABLES, name)
                || HOST_PREFIXES.iter().any(|prefix| name.starts_with(prefix));
            let is_blank = name.split('_').all(|word| is_among(BLANK_WORDS, word));
            is_name && !is_given && !(is_blank && need.scripts.is_empty())
        });
        if needs.is_empty() {
            return;
        }
        let told = Told::of(self.skill.text(), &needs);
        // A script that reads a settings file may find the key there instead.
        let reads = self
            .cx
            .facts
            .with(Action::Read)
            .filter(|fact| is_settings_file(&fact.target));
        let with_settings: HashSet<_> = reads.map(|fact| fact.file.path.as_str()).collect();
        let is_strong = |name: &str, need: &Need| {
            let is_used = self.is_central(need) || self.named.is_empty() && need.commands >= 3;
            is_used
                && told.named.contains(name)
                && !told.optional.contains(name)
                && need.scripts.is_disjoint(&with_settings)
        };
        self.report("quality/undeclared-env", needs, is_strong, |names| {
            let secret = names.iter().find(|name| paths::is_secret_name(name));
            let has_primary = self.skill.metadata.as_ref().is_some_and(|own| own.primary_env.is_some());
            let primary = secret.filter(|_| !has_primary).map(|name| {
                format!(" With `primaryEnv: {name}` there too, users can keep the key in the skill's own `apiKey` setting.")
            });
            ("env", primary.unwrap_or_default())
        });
    }

    fn programs(&self) {
        let mut needs = self.needs(Action::Run);
        needs.retain(|name, need| {
            let is_name = name.starts_with(|c: char| c.is_ascii_lowercase())
                && name.chars().all(is_name_part);
            let is_foreign = matches!(
                need.first.file.language,
                Language::PowerShell | Language::Batch
            );
            let is_tool = is_among(HOST_TOOLS, name) || name.contains('_');
            let is_used = !need.scripts.is_empty() || need.commands >= 3 && !is_tool;
            is_name && is_used && !is_foreign && !is_among(STANDARD_PROGRAMS, name)
        });
        if needs.is_empty() {
            return;
        }
        // The skill's own scripts, and the functions that they share, are not looked for on `PATH`.
        for file in &self.cx.package.files {
            if file.language.is_script() {
                needs.remove(file.name().split('.').next().unwrap_or_default());
            }
            if file.language == Language::Shell {
                for line in file.text.lines() {
                    let line = line.trim_start();
                    let defined = line
                        .strip_prefix("function ")
                        .or_else(|| Some(line.split_once("()")?.0));
                    needs.remove(
                        defined
                            .and_then(|rest| rest.split([' ', '(']).next())
                            .unwrap_or_default(),
                    );
                }
            }
        }
        if needs.is_empty() {
            return;
        }
        // Outside the shell, a program often serves one option; the author's word settles it.
        let told = Told::of(self.skill.text(), &needs);
        let is_strong = |name: &str, need: &Need| {
            let is_plain =
                need.first.file.language == Language::Shell || told.required.contains(name);
            self.is_central(need) && is_plain && !told.optional.contains(name)
        };
        self.report("quality/undeclared-program", needs, is_strong, |_| {
            ("bins", String::new())
        });
    }

    /// One finding for all the names: the strong ones, if there are any.
    fn report(
        &self,
        rule: &'static str,
        needs: BTreeMap<&str, Need>,
        is_strong: impl Fn(&str, &Need) -> bool,
        advice: impl Fn(&[&str]) -> (&'static str, String),
    ) {
        let (strong, weak): (Vec<_>, Vec<_>) =
            needs.iter().partition(|(name, need)| is_strong(name, need));
        let is_strong = !strong.is_empty();
        let mut shown = if is_strong { strong } else { weak };
        shown.truncate(MAX_NAMES_SHOWN);
        let Some(((_, first), others)) = shown.split_first() else {
            return;
        };
        let names: Vec<&str> = shown.iter().map(|(name, _)| **name).collect();
        let (key, more) = advice(&names);
        let listed = names
            .iter()
            .map(|name| quoted(name))
            .collect::<Vec<_>>()
            .join(", ");
        let message = match is_strong {
            true => format!(
                "The skill needs {listed}, which `requires.{key}` omits, so the host offers it on machines where it fails."
            ),
            false => format!("Part of the skill uses {listed}, which `requires.{key}` omits."),
        };
        let lead = if is_strong {
            "Add"
        } else {
            "If the skill is of no use without, add"
        };
        let help = format!(
            "{lead} `{key}: [{}]` under `metadata.openclaw.requires`.{more}",
            names.join(", ")
        );
        let mut finding = Finding::new(rule, message)
            .at(&first.first.file.path, first.first.span)
            .severity(weight(is_strong))
            .help(help);
        for (name, need) in others {
            let (file, span) = (&need.first.file.path, need.first.span);
            finding = finding.related(file, span, format!("{} is used here", quoted(name)));
        }
        self.cx.report(finding);
    }
}

fn is_settings_file(path: &str) -> bool {
    let name = path.to_lowercase();
    [
        "config",
        "credential",
        "secret",
        ".env",
        "openclaw.json",
        "clawdbot.json",
    ]
    .iter()
    .any(|mark| name.contains(mark))
}

/// A `case` pattern, or part of a test, in a script whose syntax could not be followed.
fn is_misread(fact: &Fact) -> bool {
    let (code, text) = (fact.span.of(&fact.file.text), &fact.file.text);
    let is_bare = code
        .rsplit('|')
        .next()
        .is_some_and(|last| !last.contains(' '));
    let after = line_after(text, text.floor_char_boundary(fact.span.end));
    is_bare && after.starts_with([')', '|']) && after.contains(')')
        || code.contains(" == ")
        || code.ends_with("]]")
}

/// What the skill file tells its reader of each word in it. A `$` expansion tells nothing.
#[derive(Default)]
struct Told<'a> {
    named: HashSet<&'a str>,
    /// On a line, or under a heading, about what must be installed.
    required: HashSet<&'a str>,
    /// On a line, or under a heading, that offers a choice.
    optional: HashSet<&'a str>,
}

impl<'a> Told<'a> {
    fn of(text: &'a str, needs: &BTreeMap<&str, Need>) -> Self {
        let mut told = Self::default();
        if needs.is_empty() {
            return told;
        }
        let mut section = (false, false);
        for line in text.lines() {
            let words = line
                .split(|c| !is_name_part(c) && c != '$')
                .filter(|word| word.len() > 1 && needs.contains_key(word));
            if !line.starts_with('#') && words.clone().next().is_none() {
                continue;
            }
            let lower = line.to_lowercase();
            let has = |marks: &[&str]| marks.iter().any(|mark| lower.contains(mark));
            let requires = has(&["require", "prerequisite", "dependenc"]);
            let offers = has(&[
                "optional",
                "alternativ",
                "fallback",
                "falls back",
                "override",
                "unless",
                "option ",
            ]);
            if line.starts_with('#') {
                section = (requires, offers);
            }
            let has_or = lower
                .split(|c: char| !c.is_alphanumeric())
                .any(|word| word == "or");

            told.named.extend(words.clone());
            if offers || has_or || section.1 {
                told.optional.extend(words);
            } else if requires || section.0 {
                told.required.extend(words);
            }
        }
        told
    }
}
