PYTHON := .venv/bin/python
SOURCE := __init__.py addon tools $(wildcard nodes)

PARALLEL := -n auto --maxprocesses 4 --dist loadfile
RENDERER_TESTS := $(addprefix tests/,device final materials render sync viewport)
TOOL := $(PYTHON) tools/checkout.py

.PHONY: docs setup demo demo-docs build effect-docs node-docs panel-docs readme-docs pictures public-names style-docs bench test test-sweep check-metal test-vulkan test-program test-farm lint

setup:
	@tools/setup.sh .venv 5.2

demo: setup
	$(TOOL) showcase build/demo

demo-docs: setup
	$(TOOL) showcase build/demo docs/images/showcase.jpg

build: setup
	$(TOOL) build_extension dist/penumbra.zip
	$(PYTHON) -m build --wheel --no-isolation --outdir dist
	$(TOOL) build_assets dist/penumbra-nodes

docs: setup
	$(TOOL) settings_reference
	$(TOOL) node_table

# Every picture of the manual. Slow: it renders each of them.
pictures: readme-docs panel-docs demo-docs effect-docs style-docs node-docs

readme-docs: setup
	$(TOOL) readme_pictures $(ONLY)

# Screenshots from the Blender that $$BLENDER names, under Xvfb.
panel-docs: setup
	$(TOOL) panel_pictures

effect-docs: setup
	$(TOOL) effect_pictures $(ONLY)

node-docs: setup
	$(TOOL) node_docs

public-names: setup
	$(TOOL) public_names

style-docs: setup
	$(TOOL) style_pictures

bench: setup
	@$(TOOL) bench $(ONLY)

test: setup
	$(PYTHON) -m pytest $(PARALLEL)

# bpy 5.3 draws with Vulkan where there is a driver for it.
test-vulkan:
	@tools/setup.sh .venv-vulkan 5.3 mesa-vulkan-drivers
	PENUMBRA_EXPECTED_BACKEND=VULKAN .venv-vulkan/bin/python -m pytest $(PARALLEL) $(RENDERER_TESTS)

test-program: setup
	$(PYTHON) -m pytest -m program

test-sweep: setup
	$(PYTHON) -m pytest -n auto --maxprocesses 4 -m sweep

# Type-checks every shader as Metal's compiler would see it.
check-metal: setup
	$(PYTHON) -m pytest -m metal tests/portability

test-farm: setup
	@tools/setup_farm.sh
	$(PYTHON) -m pytest -m farm tests/final/test_farm.py

# mypy names a package after its folder, so it reads the source through a link called penumbra.
lint: setup
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) tools/check_imports.py
	$(PYTHON) tools/check_loops.py
	@mkdir -p build/typed/penumbra && $(foreach each,$(SOURCE),ln -sfn ../../../$(each) build/typed/penumbra/ &&) true
	cd build/typed && ../../$(PYTHON) -m mypy --explicit-package-bases --config-file ../../pyproject.toml penumbra
