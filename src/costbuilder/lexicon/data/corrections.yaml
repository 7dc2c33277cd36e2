beam: 1500
rules: []
