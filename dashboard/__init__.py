"""The Streamlit dashboard and the `epitables` command. Nothing here is a public interface."""
