"""The package's own names."""

import importlib
import inspect

import pytest_ets300159 as ets


def test_judge_is_the_function_although_a_folder_has_its_name():
    importlib.import_module("pytest_ets300159.judge.standard")
    assert list(inspect.signature(ets.judge).parameters) == ["requirement", "campaign", "source"]
