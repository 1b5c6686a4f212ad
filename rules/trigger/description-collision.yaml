id: trigger/description-collision
category: quality
severity: warning
confidence: medium
summary: Two skills with different names have nearly the same description.
why: An agent picks a skill by its name and description alone. Given two that say the same, it picks by chance.
fix: Say in each description what only that skill does, and name the other for the rest. If both do the same job, keep one.
flagged:
  - pdf/SKILL.md: |
      ---
      name: pdf
      description: Merge, split and rotate PDF files, and fill in PDF forms.
      ---
    pdf-kit/SKILL.md: |
      ---
      name: pdf-kit
      description: Split, merge or rotate PDF documents and forms.
      ---
clean:
  - pdf/SKILL.md: |
      ---
      name: pdf
      description: Merge, split and rotate PDF files, and fill in PDF forms.
      ---
    ocr/SKILL.md: |
      ---
      name: ocr
      description: Recognise the text in scanned PDF files and photos.
      ---
  - pdf/SKILL.md: |
      ---
      name: pdf
      description: Merge, split and rotate PDF files, and fill in PDF forms. For many files at once, use pdf-kit.
      ---
    pdf-kit/SKILL.md: |
      ---
      name: pdf-kit
      description: Split, merge or rotate PDF documents and forms.
      ---
