@rem npm scripts start with "exec", so that signals reach Swage and not a shell. This is that word for Windows.
@%*
