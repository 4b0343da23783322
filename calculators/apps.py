from django.apps import AppConfig


class CalculatorsConfig(AppConfig):
    name = "calculators"

    def ready(self) -> None:
        from calculators.sources import checks

        checks.register()
