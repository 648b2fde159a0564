"""The settings of a made-up Twilio account."""

SECRET = "q7Lw2xVb9KpR4mZt-8HcN3yJd6Fs_1Ge"
PAID = {
    "UCC1909_PUBLIC_URL": "https://line.example",
    "UCC1909_TWILIO_ACCOUNT_SID": "AC" + "1" * 32,
    "UCC1909_TWILIO_AUTH_TOKEN": "token-of-the-account",
    "UCC1909_TWILIO_FROM": "+15005550006",
}
TRIAL = PAID | {"UCC1909_TWILIO_TRIAL_SECRET": SECRET}
