"""For `streamlit run app.py`. The `augviz` command starts the same page."""

if __name__ == "__main__":  # worker processes import this file too, and must not start a page
    from augviz.ui.page import show_page

    show_page()
