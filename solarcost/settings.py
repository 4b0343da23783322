"""Settings come from the environment; docs/deploy.md lists them."""

import os
from datetime import timedelta
from pathlib import Path

from solarcost import datadir
from solarcost import environment as env

_PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel holds templates and static files inside this package; a checkout holds them beside it.
_ASSET_DIR = _PACKAGE_DIR if (_PACKAGE_DIR / "templates").is_dir() else _PACKAGE_DIR.parent

DATA_DIR = datadir.ensure()
SECRET_KEY = env.text("SOLARCOST_SECRET_KEY") or datadir.secret_key()
# Servers on one database may not share a data folder, so the first one's generated key is kept there.
SECRET_KEY_IN_DATABASE = bool(env.text("DATABASE_URL")) and not env.text("SOLARCOST_SECRET_KEY")
DEBUG = False
PUBLIC_HOSTS = env.hosts("SOLARCOST_HOSTS")
ALLOWED_HOSTS = [*PUBLIC_HOSTS, "localhost", "127.0.0.1", "[::1]"]

HTTPS = env.switch("SOLARCOST_HTTPS", False)
PROXY_COUNT = env.whole_number("SOLARCOST_PROXIES", 1 if HTTPS else 0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if HTTPS or PROXY_COUNT else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_SECONDS = env.whole_number("SOLARCOST_HSTS_SECONDS", 365 * 86_400) if HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
# No other site learns a private link. "no-referrer" would blank the Origin that the CSRF check reads.
SECURE_REFERRER_POLICY = "same-origin"
CSRF_FAILURE_VIEW = "solarcost.errors.csrf_failure"

# Requests from one address in RATE_WINDOW_S; 0 lifts a limit. A mobile network puts many phones behind one.
RATE_WINDOW_S = 300
RATE_LIMITS = env.whole_numbers(
    "SOLARCOST_RATE_LIMITS",
    {"calculation": 1500, "save": 200, "download": 120, "upload": 200, "enquiry": 60, "login": 60},
)
STUDY_DAYS = env.whole_number("SOLARCOST_STUDY_DAYS", 365)

INSTALLED_APPS = [
    "solarcost",
    "calculators",
    "catalog",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "ninja",
]

MIDDLEWARE = [
    "solarcost.guards.headers.middleware",
    "solarcost.health.middleware",
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.gzip.GZipMiddleware",  # above WhiteNoise, so that static files are compressed too
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "solarcost.guards.limits.Middleware",  # above the CSRF check, which reads the body
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "solarcost.errors.middleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "solarcost.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSET_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "calculators.views.site.company",
            ],
        },
    },
]

DATABASES = {"default": env.database("DATABASE_URL") or datadir.sqlite_database(DATA_DIR)}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # Taking the write lock at BEGIN makes concurrent writers queue instead of failing.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
# By account and address together, so that no one can lock the installer out from elsewhere.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_CLIENT_IP_CALLABLE = "solarcost.guards.addresses.client_address"
AXES_LOCKOUT_CALLABLE = "solarcost.errors.locked_out"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

LANGUAGE_CODE = "en-gb"
TIME_ZONE = env.time_zone("SOLARCOST_TIME_ZONE", "Africa/Lagos")
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSET_DIR / "static"]
# Served from where they are installed, so that there is no collectstatic step.
WHITENOISE_USE_FINDERS = True

# With no host, no mail is sent and the pages offer none.
EMAIL_HOST = env.text("EMAIL_HOST")
EMAIL_PORT = env.whole_number("EMAIL_PORT", 587)
EMAIL_HOST_USER = env.text("EMAIL_HOST_USER")
EMAIL_HOST_PASSWORD = os.environ.get("EMAIL_HOST_PASSWORD", "")
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = env.switch("EMAIL_USE_TLS", EMAIL_PORT == 587)
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.text("EMAIL_FROM", EMAIL_HOST_USER or "solarcost@localhost")

# The longest form: 500 appliances of nine fields, or a long list in the admin.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 12_000

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        **{name: {"level": "ERROR"} for name in ("django.request", "fontTools", "waitress.queue")},
        # Scanners cause these all day, and the page that answers them says what is wrong.
        "django.security": {"level": "CRITICAL"},
    },
}
