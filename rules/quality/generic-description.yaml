id: quality/generic-description
category: quality
severity: warning
confidence: high
summary: The description is a placeholder, repeats the name, or fits any skill.
why: >-
  The agent picks a skill by its name and description alone. One that names no subject is never
  picked, or is picked for everything.
fix: Say what the skill does, in the words that a user would use, then when to use it.
flagged:
  - SKILL.md: "---\nname: notes\ndescription: A helpful assistant for various tasks.\n---\n"
  - SKILL.md: "---\nname: notes\ndescription: 'TODO: fill this in'\n---\n"
  - SKILL.md: "---\nname: notes\ndescription: A short description of what this skill does\n---\n"
  - SKILL.md: "---\nname: weather\ndescription: The weather skill\n---\n"
clean:
  - SKILL.md: "---\nname: weather\ndescription: Forecasts for any city.\n---\n"
  - SKILL.md: "---\nname: notes\ndescription: Todo lists with due dates.\n---\n"
  - SKILL.md: "---\nname: weather\ndescription: 查询天气预报\n---\n"
  - SKILL.md: "---\nname: weather\ndescription: Прогноз погоды\n---\n"
  - SKILL.md: "---\nname: notes\ndescription: Ayuda con las tareas\n---\n"
  - SKILL.md: "---\nname: notes\ndescription: A helpful tool.\ndisable-model-invocation: true\n---\n"
