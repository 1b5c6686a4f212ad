//! Which rules run, and at what level.

use std::path::{Path, PathBuf};

use ignore::gitignore::Gitignore;

use crate::catalog::{Catalog, Rule};
use crate::model::Severity;
use crate::text::nearest;

const ALL: &str = "all";
const CATEGORIES: [&str; 4] = ["host", "security", "quality", "publish"];

/// How exactly a name picks a rule. The more exact of two names wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exactness {
    All,
    Category,
    Group,
    Id,
}

fn exactness(name: &str, rule: &Rule) -> Option<Exactness> {
    [
        (rule.id.as_str(), Exactness::Id),
        (rule.group(), Exactness::Group),
        (rule.category.as_str(), Exactness::Category),
        (ALL, Exactness::All),
    ]
    .into_iter()
    .find_map(|(own, exactness)| (own == name).then_some(exactness))
}

pub fn names_rule(name: &str, rule: &Rule) -> bool {
    exactness(name, rule).is_some()
}

fn most_exact(names: &[String], rule: &Rule) -> Option<Exactness> {
    names.iter().filter_map(|name| exactness(name, rule)).max()
}

/// Levels by rule name. No severity means `off`.
#[derive(Clone, Debug, Default)]
pub struct Levels(pub Vec<(String, Option<Severity>)>);

impl Levels {
    fn of(&self, rule: &Rule) -> Option<(Exactness, Option<Severity>)> {
        let matching = self.0.iter();
        matching
            .filter_map(|(name, level)| Some((exactness(name, rule)?, *level)))
            .max_by_key(|&(exactness, _)| exactness)
    }
}

/// The three lists that both the flags and the settings file have.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    /// When given, only these run.
    pub select: Option<Vec<String>>,
    pub extend_select: Vec<String>,
    pub ignore: Vec<String>,
}

impl Lists {
    fn on(&self, rule: &Rule) -> Option<Exactness> {
        let selected = most_exact(self.select.as_deref().unwrap_or_default(), rule);
        selected.max(most_exact(&self.extend_select, rule))
    }

    fn off(&self, rule: &Rule) -> Option<Exactness> {
        most_exact(&self.ignore, rule)
    }

    /// Narrowing a run must not make unread code look read, so those rules stay.
    fn leaves_out(&self, rule: &Rule) -> bool {
        self.select.is_some() && !rule.incomplete && self.on(rule).is_none()
    }

    fn turns_off(&self, rule: &Rule) -> bool {
        self.leaves_out(rule) || self.off(rule).is_some_and(|off| Some(off) >= self.on(rule))
    }
}

/// Levels for the files that match some patterns.
#[derive(Clone, Debug)]
pub struct Override {
    pub folder: PathBuf,
    /// Matches paths relative to `folder`.
    pub paths: Gitignore,
    pub levels: Levels,
}

impl Override {
    fn covers(&self, file: &Path) -> bool {
        let Some(below) = file
            .strip_prefix(&self.folder)
            .ok()
            .filter(|below| below.is_relative())
        else {
            return false;
        };
        // A finding about a whole package has the file `.`.
        let is_folder = file.as_os_str().as_encoded_bytes().ends_with(b"/.");
        let found = self.paths.matched_path_or_any_parents(below, is_folder);
        found.is_ignore()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub flags: Lists,
    pub file: Lists,
    pub levels: Levels,
    /// A later one wins.
    pub overrides: Vec<Override>,
}

impl Selection {
    /// Whether the rule can report in any file.
    pub fn is_enabled(&self, rule: &Rule) -> bool {
        let names_it =
            |each: &Override| matches!(each.levels.of(rule), Some((Exactness::Id, Some(_))));
        self.is_on(rule) || !self.flags.turns_off(rule) && self.overrides.iter().any(names_it)
    }

    pub fn level(&self, rule: &Rule, severity: Severity, file: &Path) -> Option<Severity> {
        let overridden = self.overrides.iter().rev().find_map(|each| {
            let level = each.levels.of(rule)?;
            each.covers(file).then_some(level)
        });
        match overridden {
            Some((Exactness::Id, level)) => level.filter(|_| !self.flags.turns_off(rule)),
            Some((_, level)) => level.filter(|_| self.is_on(rule)),
            None => self.is_on(rule).then(|| {
                let level = self.levels.of(rule).and_then(|(_, level)| level);
                level.unwrap_or(severity)
            }),
        }
    }

    /// Whether the rule runs where no override applies.
    fn is_on(&self, rule: &Rule) -> bool {
        if self.flags.turns_off(rule) {
            return false;
        }
        let (level_on, level_off) = match self.levels.of(rule) {
            Some((Exactness::Id, Some(_))) => (Some(Exactness::Id), None),
            Some((exactness, None)) => (None, Some(exactness)),
            _ => (None, None),
        };
        let by_flag = self.flags.on(rule);
        let by_file = self.file.on(rule).max(level_on);
        let off = self.file.off(rule).max(level_off);
        if off.is_some() && off > by_flag && off >= by_file {
            return false;
        }
        if rule.opt_in {
            // Asking for every security rule is not asking for the noisy ones.
            let asks = |on: Option<Exactness>| on.is_some_and(|on| on != Exactness::Category);
            return asks(by_flag) || asks(by_file);
        }
        by_flag.or(by_file).is_some() || !self.file.leaves_out(rule)
    }
}

/// Fails, with a suggestion, unless `name` is a rule id, a group, a category or `all`.
pub fn check_name(name: &str, catalog: &Catalog) -> Result<(), String> {
    let names = || {
        let of_rules = catalog.rules().flat_map(|rule| [&*rule.id, rule.group()]);
        of_rules.chain(CATEGORIES).chain([ALL])
    };
    if names().any(|known| known == name) {
        return Ok(());
    }
    let guess = nearest(name.trim_end_matches(['/', '*']), names());
    Err(match guess.or_else(|| nearest_rule(name, catalog)) {
        Some(guess) => format!("unknown rule `{name}`; did you mean `{guess}`?"),
        None => format!("unknown rule `{name}`; `skill-vet rules` lists them"),
    })
}

/// The rule that `name` misspells, or names without its group or with the wrong one.
pub fn nearest_rule<'c>(name: &str, catalog: &'c Catalog) -> Option<&'c str> {
    fn short(id: &str) -> &str {
        id.rsplit('/').next().unwrap_or(id)
    }
    let ids = || catalog.rules().map(|rule| rule.id.as_str());
    nearest(name, ids()).or_else(|| {
        let guess = nearest(short(name), ids().map(short))?;
        ids().find(|id| short(id) == guess)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Severity::{Error, Info, Warning};
    use crate::settings::Settings;

    fn rule(id: &str, extra: &str) -> Rule {
        let record =
            "category: security, severity: warning, confidence: high, summary: s, why: w, fix: f";
        serde_yaml::from_str(&format!("{{id: {id}, {record}, {extra}}}")).unwrap()
    }

    /// The levels of `a/one`, `a/two`, the opt-in `a/noisy` and `b/one` in `file`.
    fn levels(toml: &str, flags: [&str; 3], file: &str) -> [Option<Severity>; 4] {
        let [select, extend_select, ignore] = flags.map(|names| {
            names
                .split_whitespace()
                .map(String::from)
                .collect::<Vec<_>>()
        });
        let mut selection = Settings::from_toml(toml).unwrap().selection;
        let select = (!select.is_empty()).then_some(select);
        selection.flags = Lists {
            select,
            extend_select,
            ignore,
        };
        [
            ("a/one", ""),
            ("a/two", ""),
            ("a/noisy", "opt-in: true"),
            ("b/one", ""),
        ]
        .map(|(id, extra)| {
            let rule = rule(id, extra);
            let level = selection.level(&rule, Warning, Path::new(file));
            assert!(level.is_none() || selection.is_enabled(&rule));
            level
        })
    }

    #[test]
    fn the_more_exact_name_wins_and_flags_win_ties() {
        const ON: Option<Severity> = Some(Warning);
        for (toml, flags, expected) in [
            ("", ["", "", ""], [ON, ON, None, ON]),
            ("", ["a", "", "a/two"], [ON, None, ON, None]),
            ("", ["security", "", ""], [ON, ON, None, ON]),
            ("", ["all", "", ""], [ON; 4]),
            ("", ["", "a/noisy", "a"], [None, None, ON, ON]),
            (
                "ignore = ['a/one', 'b']",
                ["a b", "", ""],
                [None, ON, ON, ON],
            ),
            ("select = ['b']", ["", "a/one", ""], [ON, None, None, ON]),
            ("select = ['b']", ["a/one", "", ""], [ON, None, None, None]),
            (
                "rules = {a = 'info', 'a/one' = 'error'}",
                ["", "", ""],
                [Some(Error), Some(Info), None, ON],
            ),
            (
                "rules = {a = 'off', 'a/noisy' = 'info'}",
                ["", "", ""],
                [None, None, Some(Info), ON],
            ),
            (
                "rules = {'a/one' = 'error'}",
                ["", "", "a"],
                [None, None, None, ON],
            ),
        ] {
            assert_eq!(levels(toml, flags, "f"), expected, "{toml} {flags:?}");
        }
    }

    #[test]
    fn an_override_holds_only_in_its_paths_and_a_later_one_wins() {
        let toml = "overrides = [
            {paths = ['old/', '!old/new.sh'], rules = {a = 'off', 'a/noisy' = 'info'}},
            {paths = ['*.py'], rules = {'a/one' = 'error'}},
        ]";
        let at = |file| levels(toml, [""; 3], file);
        let (plain, old) = (
            levels("", [""; 3], "f"),
            [None, None, Some(Info), Some(Warning)],
        );
        assert_eq!([at("old/x/run.sh"), at("x/old/.")], [old; 2]);
        assert_eq!(
            [at("older/run.sh"), at("old/new.sh"), at("/old/run.sh")],
            [plain; 3]
        );
        assert_eq!(at("old/run.py")[..2], [Some(Error), None]);
        assert_eq!(levels(toml, ["", "", "a"], "old/run.py")[..3], [None; 3]);
    }

    #[test]
    fn select_keeps_the_rules_that_report_unread_code() {
        let selection = Settings::from_toml("select = ['a']").unwrap().selection;
        assert!(selection.is_enabled(&rule("scan/unread", "incomplete: true")));
        assert!(!selection.is_enabled(&rule("scan/other", "")));
    }
}
