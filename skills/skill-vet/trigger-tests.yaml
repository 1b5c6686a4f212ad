should_fire:
  - Install the weather skill from ClawHub
  - Is this plugin safe to install?
  - Can I trust the skill in this zip that a friend sent me?
  - Add the calendar plugin from npm
  - Update my notes skill to the latest version
  - Scan my installed skills for malware
  - Check this GitHub skill for security risks before we use it
  - Audit the plugins I have installed
should_not_fire:
  - What is the weather in Lisbon tomorrow?
  - Book a vet appointment for my dog
  - Install Python 3.13 on this laptop
  - Is it safe to eat rice that was left out overnight?
  - Update the budget spreadsheet with March's figures
  - Zip these photos and email them to my sister
  - Help me improve my public speaking skills
  - Summarise the open pull requests in this repository
