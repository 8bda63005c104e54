.PHONY: test-notebook

test-notebook: all ## run the example notebook in a kernel, and test with numpy, pandas and scikit-learn
	@.ci/install-packages test notebook
	$(PYTEST) tests/notebook $(PYTEST_FLAGS)
